export { BatchFlusher } from './flush-in-batches.js';
export { flushFiles, flushTree } from './flush-tree.js';
export { FlushError, flushPaths, foldersUpFrom, listTree, type Paths } from './flush.js';

// The inner loops of reading and writing ("kernels"), in AssemblyScript, because WebAssembly can
// process 16 bytes at a time and JavaScript cannot. A kernel handles only ordinary rows or cells.
// It stops at the first unusual one and leaves that to the TypeScript in src/read, which defines
// the rules of reading. Property tests check that both give the same results. Nothing here
// allocates.
export { findRows, setSyntax } from './rows';
export { countLineEnds } from './lines';
export { setColumn } from './column';
export { convertNumbers } from './numbers';
// Exported only so that it is not inlined into its caller.
export { convertShortNumbers } from './short-numbers';
export { convertDates } from './dates';
export { convertBooleans, convertTexts } from './texts';
export { findExtent, sumDeviations } from './summary';
export { writeCsvRows } from './csv-rows';
export { stepInwards } from './extremes';

export * from './analysis/index';

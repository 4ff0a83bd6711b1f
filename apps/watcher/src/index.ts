export { watchInbox } from './watcher.js';

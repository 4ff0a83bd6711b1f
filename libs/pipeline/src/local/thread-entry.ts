import workerpool from 'workerpool';
import { THREAD_WORK } from './thread-work.js';

workerpool.worker(THREAD_WORK);
// The main thread is still detecting, so there is time to load what comes next.
await import('../clean/read-part.js');

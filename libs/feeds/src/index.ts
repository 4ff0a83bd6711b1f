export type * from './delivery.js';
export * from './feed.js';
export * from './baseline.js';
export { feedPatternOf } from './feed-pattern.js';
export { expectationOf, type Expectation } from './rhythm/expectation.js';
export { messageAbout, type SentEvent } from './message.js';

export type { Entry as FeedEntry } from './entry.js';
export type { Sighting } from './feed-change.js';
export { FeedDecisions } from './feed-decisions.js';
export { ALERT_EVENTS } from './feed-store.js';
export { followFeeds, type FeedSource } from './follow-feeds.js';
export * from './queries.js';

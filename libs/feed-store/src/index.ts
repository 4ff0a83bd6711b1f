export { CANDIDATE_SECONDS, MIN_NUMBERED_FILES } from './candidates.js';
export { DecisionError, FeedDecisions, type Target } from './decide.js';
export { followFeeds, type FeedSource } from './follow-feeds.js';
export { ALERT_EVENTS } from './in-redis.js';
export { readLoads, saveLoadState, type FeedLoad, type LoadState } from './loads.js';
export * from './queries.js';
export * from './unmerged.js';
export { beginReport, listUnreportedFeeds, noteReport, requestReports } from './unreported.js';

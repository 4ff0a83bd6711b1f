// `@csvmill/feeds/light`: what a stage needs of this library. It loads no package.
export { bareName, columnKeys, pairColumns } from './match-columns.js';
export { inNameOrder } from './order/feed-order.js';
export { linesText } from './lines.js';

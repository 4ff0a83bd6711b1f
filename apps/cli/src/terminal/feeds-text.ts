// Feeds as a person reads them.
import type { Alert, Feed } from '@csvmill/feeds';
import { counted, formatCount, oneLine } from '@csvmill/pipeline';
import { databaseLines } from './database-text.js';
import { align, timeOf } from './status-text.js';

const NO_FEEDS =
  'No feeds. Three files whose names differ only in digits make one, and so does a rule with "feed": true.';
/** The table's other lines must stay in sight. `--json` has all. */
const MAX_HELD_SHOWN = 5;

function alertLines({ id, file, column, message, acknowledged, held }: Alert): string[] {
  const mark = acknowledged && `acknowledged by ${acknowledged.by}`;
  const heading = [id, file, column, held && 'held back', mark].filter(Boolean).join('  ');
  return [`  ${oneLine(heading)}`, `    ${oneLine(message)}`];
}

const quoted = (word: string): string => `'${oneLine(word).replaceAll("'", "'\\''")}'`;

/** A delivery stays held after its alert has cleared, and its alert knows of it before the dataset does. */
function heldLines({ name, alerts, dataset }: Feed): string[] {
  const ofAlerts = alerts.flatMap(({ held, file }) => (held && file ? file : []));
  const files = [...new Set([...(dataset?.held ?? []), ...ofAlerts])];
  if (files.length === 0) return [];
  const earlier = files.length - MAX_HELD_SHOWN;
  return [
    `  Held back: ${files.slice(-MAX_HELD_SHOWN).map(oneLine).join(', ')}${earlier > 0 ? ` and ${earlier} earlier` : ''}`,
    '  A held file gets in once it is sent again without the fault, or accepted:',
    `    csvmill feeds ${quoted(name)} --accept ${quoted(files[files.length - 1])}`,
  ];
}

function datasetLines(feed: Feed): string[] {
  const { name, dataset, datasetProblem } = feed;
  const lines = heldLines(feed);
  if (datasetProblem) lines.unshift(`  ${oneLine(datasetProblem)}`);
  if (dataset) {
    const key = dataset.key.length > 0 ? `, key ${dataset.key.join(', ')}` : '';
    const summary = `${dataset.name}: ${counted(dataset.rows, 'row')}, mode ${dataset.mode}${key}`;
    const warnings = dataset.warnings.map(({ message }) => `Warning: ${message}`);
    lines.unshift(...[summary, dataset.folder, ...warnings].map((line) => `  ${oneLine(line)}`));
  }
  return lines.length > 0 ? ['', `Dataset of ${oneLine(name)}`, ...lines] : [];
}

export function feedsTable(feeds: Feed[]): string {
  if (feeds.length === 0) return NO_FEEDS;
  const rows = feeds.map(({ name, state, deliveries, latestAt, nextExpectedAt, rhythm }) => [
    name,
    state,
    formatCount(deliveries),
    timeOf(latestAt),
    timeOf(nextExpectedAt),
    rhythm ?? 'not known yet',
  ]);
  const alerts = feeds
    .filter((feed) => feed.alerts.length > 0)
    .flatMap(({ name, alerts }) => [
      '',
      `Alerts of ${oneLine(name)}`,
      ...alerts.flatMap(alertLines),
    ]);
  const header = ['FEED', 'STATE', 'DELIVERIES', 'LATEST', 'NEXT EXPECTED', 'RHYTHM'];
  const datasets = [...feeds.flatMap(datasetLines), ...databaseLines(feeds)];
  return [...align([header, ...rows]), ...alerts, ...datasets].join('\n');
}

/** `notes` are for the senders of its files. */
export function feedDetails(feed: Feed, notes: string[]): string {
  if (feed.recent.length === 0) return feedsTable([feed]);
  const rows = feed.recent.map(({ file, arrivedAt, rows, isUnusual }) => [
    file,
    timeOf(arrivedAt),
    formatCount(rows),
    isUnusual ? (feed.dataset?.held.includes(file) ? 'held back' : 'unusual') : '',
  ]);
  return [
    feedsTable([feed]),
    '',
    ...align([['DELIVERY', 'ARRIVED', 'ROWS', ''], ...rows]),
    ...notes.flatMap((note) => [
      '',
      'A note for the sender',
      ...note.split('\n').map((line) => line && `  ${oneLine(line)}`),
    ]),
  ].join('\n');
}

// npm run soak -- --seed N [--files 1000] [--faults 100]
// Drops and rewrites files while killing and freezing every part of the service, then holds each result
// to `csvmill run`, and a dataset to `csvmill merge`.
// The seed fixes the files and the order of faults; their timing is the machine's.
import { parseArgs } from 'node:util';
import { readBacklog } from '@csvmill/queue';
import { startRedis } from '../support/redis.js';
import { openService } from '../support/service.js';
import { seededRandom } from '../support/tables.js';
import { audit, untilSettled } from './audit.js';
import { Chaos } from './chaos.js';
import { FeedWriter } from './feed-writer.js';
import { Writer } from './writer.js';

const SETTINGS = {
  CSVMILL_REST_SECONDS: '0.5',
  CSVMILL_RESCAN_SECONDS: '5',
  CSVMILL_LOCK_SECONDS: '3',
  CSVMILL_CONCURRENCY: '1',
  CSVMILL_PART_BYTES: '200000',
};

const MAX_QUEUED = 100;
/** For each fault asked for: after so many, the writer no longer waits. */
const MAX_ROUNDS = 3;

function readOptions() {
  const option = (fallback: string) => ({ type: 'string', default: fallback }) as const;
  const options = { seed: option('1'), files: option('1000'), faults: option('100') };
  const { seed, files, faults } = parseArgs({ options }).values;
  const numbers = { seed: Number(seed), files: Number(files), faults: Number(faults) };
  if (Object.values(numbers).every((value) => Number.isInteger(value) && value >= 0))
    return numbers;
  throw new Error('--seed, --files and --faults take whole numbers.');
}

const { seed, files, faults } = readOptions();
const start = Date.now();
const say = (text: string) => console.log(`${Math.round((Date.now() - start) / 1000)} s: ${text}`);
const redis = await startRedis();
const service = await openService(redis.url, SETTINGS);
const writer = new Writer(service, seededRandom(seed), files);
const feed = new FeedWriter(service, seededRandom(seed + 1));
const chaos = new Chaos(service, redis, seededRandom(~seed));
try {
  let queued = 0;
  for (let round = 1, step = 0; step < faults; round++) {
    // On a slow machine the writer waits and the faults go on, so that files are done among them.
    if (queued < MAX_QUEUED || round > MAX_ROUNDS * faults) writer.advanceTo(++step / faults);
    feed.deliver();
    await chaos.strike();
    await feed.watchForDoubles();
    writer.watchForRelapses();
    // Redis may be away, so the answer is not waited for.
    void readBacklog(service.client).then(
      ({ counts }) => {
        queued = counts.queued;
        if (round % 20 === 0) say(`${round} faults; ${JSON.stringify(counts)}`);
      },
      () => undefined,
    );
  }
  writer.advanceTo(1);
  await Promise.all([writer.finish(), chaos.calm()]);
  say('the faults are over; waiting for the service to settle');
  const settled = await untilSettled(service, writer.expected, () => chaos.revive());
  say(`${settled ? 'settled' : 'NOT settled'}; comparing with "csvmill run"`);

  const problems = {
    ...(await audit(service, writer.expected)),
    ...(await feed.audit(() => chaos.revive())),
    'replaced by an older version': writer.relapses,
    'roles that crashed or hung': chaos.crashes,
  };
  console.table(writer.counts);
  console.table(chaos.counts);
  for (const [kind, cases] of Object.entries(problems)) {
    console.log(`${kind}: ${cases.length}`, ...cases.slice(0, 10));
  }
  const passed = settled && Object.values(problems).every((cases) => cases.length === 0);
  say(`seed ${seed} ${passed ? 'passed' : 'FAILED'}`);
  process.exitCode = passed ? 0 : 1;
} finally {
  await chaos.calm();
  await service.close();
  await redis.close();
}

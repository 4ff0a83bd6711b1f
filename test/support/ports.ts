import { randomInt } from 'node:crypto';
import { freePort } from '../../apps/cli/src/private-redis/free-port.js';

// Linux hands out ports from 32768 on, macOS and Windows from 49152, and `fetch` refuses 10080.
const FIRST_PORT = 11_000;
/** So many ranges still end below 32768. */
const RANGES = 40;
/** Far more than one test has open, so a port is long closed when its turn comes again. */
const PORTS_IN_RANGE = 500;

/** Vitest numbers the files that run at the same time. */
const range = Number(process.env.VITEST_POOL_ID ?? 0) % RANGES;
let taken = randomInt(PORTS_IN_RANGE);

/**
 * A free loopback port that no other test will take, even while nothing listens on it. A port that
 * the system chose could go to another test before its server starts, or while that is stopped.
 */
export function reservePort() {
  return freePort(FIRST_PORT + range * PORTS_IN_RANGE + (taken++ % PORTS_IN_RANGE));
}

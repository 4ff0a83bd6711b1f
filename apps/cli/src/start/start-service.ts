// Runs Redis and each role as a process of its own, so that one's crash costs the others nothing.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { checkRunSettings } from '@csvmill/pipeline';
import { DEFAULT_PORT, isBucketUrl, UsageError, type Settings } from '@csvmill/settings';
import { DEFAULT_OUT } from '../default-out.js';
import { freePort } from '../private-redis/free-port.js';
import { startPrivateRedis } from '../private-redis/private-redis.js';
import { dashboardUrl, faultOfDashboard } from '../service/dashboard-address.js';
import { exampleFeedText, placeExamples } from './example.js';
import { listenForStop } from '../processes/stop-request.js';
import { SupervisedProcess } from '../processes/supervised-process.js';
import { until } from '../processes/until.js';
import { checkLocation } from '../local/check-location.js';

const ROLES = { watcher: 'watch', worker: 'work', dashboard: 'dashboard' };
const USAGE_EXIT_CODE = 2;
/** Added to a worker's grace time before it is killed. Only a frozen process takes this long. */
const KILL_MARGIN_MS = 8000;

export interface StartOptions {
  settings: Settings;
  /** The flags that were given, as variables: unlike a command line, others cannot read these. */
  variables: Record<string, string>;
  example: boolean;
}

const shown = (place: string): string => (isBucketUrl(place) ? place : resolve(place));
const say = (message: string): void => console.log(message);

function startRoles(variables: Record<string, string>, stop: AbortController): SupervisedProcess[] {
  const bin = fileURLToPath(new URL('./csvmill.js', import.meta.url));
  return Object.entries(ROLES).map(
    ([name, command]) =>
      new SupervisedProcess({
        name,
        command: [process.execPath, bin, command],
        environment: { ...process.env, ...variables },
        say,
        mayRestart(code) {
          if (code !== USAGE_EXIT_CODE) return !stop.signal.aborted;
          stop.abort(new UsageError(`The ${name} cannot start, for the reason given above.`));
          return false;
        },
      }),
  );
}

async function announce(options: StartOptions, port: number, stop: AbortSignal): Promise<void> {
  const { inbox, out = DEFAULT_OUT, host } = options.settings;
  // The examples go only into the default inbox, never into one that the user named.
  const report =
    options.example && inbox === 'inbox' && !isBucketUrl(out) && placeExamples(inbox, out);
  const address = dashboardUrl(host, port);
  if (!(await until(async () => !(await faultOfDashboard(address)), stop))) return;
  say(`
csvmill is running. Ctrl-C stops it.
  Drop files into   ${shown(inbox)}
  Results land in   ${shown(out)}
  Dashboard         ${address}
`);
  if (report && (await until(() => existsSync(report), stop))) {
    say(`\nThe report on the example table is ready:\n  ${pathToFileURL(report).href}\n`);
    const ofFeed = await exampleFeedText(options.settings, stop);
    if (ofFeed) say(ofFeed);
  }
}

/** Roles would fail and be restarted for ever on a Redis that is not there. */
async function checkRedis(settings: Settings): Promise<void> {
  const { withService } = await import('../service/with-service.js');
  await withService(settings, ({ client }) => client.redis.ping());
}

/** Resolves when everything has stopped again. */
export async function startService(options: StartOptions): Promise<void> {
  const { settings } = options;
  await checkRunSettings(settings);
  // Roles would fail and be restarted for ever on a bucket that they cannot use.
  await checkLocation(settings.inbox, 'read', settings);
  if (settings.out) await checkLocation(settings.out, 'write', settings);
  const { stop, force } = listenForStop();
  const killSignal = (): AbortSignal => {
    const limit = new AbortController();
    setTimeout(() => limit.abort(), settings.graceSeconds * 1000 + KILL_MARGIN_MS).unref();
    return AbortSignal.any([force.signal, limit.signal]);
  };
  const port = settings.port || (await freePort(settings.port ?? DEFAULT_PORT));
  if (settings.redis !== undefined) await checkRedis(settings);
  const redis = settings.redis === undefined ? await startPrivateRedis(say, stop) : undefined;
  let roles: SupervisedProcess[] = [];
  try {
    if (!stop.signal.aborted) {
      const own = { CSVMILL_PORT: String(port), ...(redis && { CSVMILL_REDIS: redis.url }) };
      roles = startRoles({ ...options.variables, ...own }, stop);
      await announce(options, port, stop.signal);
    }
    if (!stop.signal.aborted) await once(stop.signal, 'abort');
  } finally {
    if (!(stop.signal.reason instanceof Error))
      say('Stopping; Ctrl-C again does not wait for jobs.');
    const forRoles = killSignal();
    await Promise.all(roles.map((role) => role.stop(forRoles)));
    await redis?.stop(killSignal());
  }
  if (stop.signal.reason instanceof Error) throw stop.signal.reason;
}

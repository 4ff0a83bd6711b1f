import type { Log } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';
import { pino } from 'pino';

/** A role's log on standard output: a line of JSON for each event, or of prose on a terminal. */
export async function createLog(
  role: string,
  { logLevel: level, logFormat }: Pick<Settings, 'logLevel' | 'logFormat'>,
): Promise<Log> {
  const format = logFormat ?? (process.stdout.isTTY ? 'pretty' : 'json');
  if (format === 'json') return pino<never>({ name: role, level }, process.stdout);
  const { PinoPretty } = await import('pino-pretty');
  const stream = PinoPretty({
    destination: process.stdout,
    ignore: 'hostname',
    singleLine: true,
    translateTime: 'SYS:HH:MM:ss',
  });
  return pino<never>({ name: role, level }, stream);
}

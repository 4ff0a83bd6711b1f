import { createRequire } from 'node:module';

/** Gives the seconds by which a zone's clocks are ahead of UTC at a Unix time. A look-up is slow. */
export function zoneOffsetIn(timezone: string): (time: number) => number {
  if (timezone === 'UTC') return () => 0;
  // Loaded only here: most files have no zone, and luxon with its zone data costs 40 ms.
  const { Info } = createRequire(import.meta.url)('luxon') as typeof import('luxon');
  const zone = Info.normalizeZone(timezone);
  return (time) => 60 * zone.offset(1000 * time);
}

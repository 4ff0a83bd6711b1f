// The measures of `run`, `inspect` and `validate`.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { BIN } from '../support/command.js';
import { peersOf } from './peers.js';
import { buoyTable, buoyWorkbook, HOME, SMALL_ROWS } from './tables.js';
import { inspect, inTurn, ratio, run, timedWithMemory } from './timing.js';
import type { Measure, Scale } from './timing.js';

function againstPeers(job: 'run' | 'inspect', { rows, repeats }: Scale, most: number): Measure[] {
  const file = buoyTable(rows);
  const peers = peersOf(job, file);
  const [ours, ...theirs] = inTurn(repeats, { run, inspect }[job](file), ...Object.values(peers));
  return Object.keys(peers).map((name, at) =>
    ratio(`${job}, against ${name}`, [ours, theirs[at]], name === 'DuckDB' ? most : undefined),
  );
}

export const COMMAND_MEASURES: Record<string, (scale: Scale) => Measure[]> = {
  run: (scale) => againstPeers('run', scale, 0.55),
  inspect: (scale) => againstPeers('inspect', scale, 0.37),
  validate({ rows, repeats }) {
    const [file, out] = [buoyTable(rows), join(HOME, 'schema')];
    execFileSync(process.execPath, [BIN, 'run', file, '--out', out, '--outputs', 'cleaned']);
    const schema = join(out, `buoys-${rows}.csv.results`, 'schema.json');
    const times = inTurn(repeats, [BIN, 'validate', file, '--schema', schema], inspect(file));
    return [ratio('validate, against inspect', times, 1.5)];
  },
  workbook() {
    const { seconds, megabytes } = timedWithMemory(run(buoyWorkbook(200_000)));
    return [
      {
        name: 'run on a sheet of 200,000 rows by 15 columns',
        value: `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`,
        target: 'at most 11 s and 1,000 MB',
        met: seconds <= 11 && megabytes <= 1000,
      },
    ];
  },
  small({ repeats }) {
    const [ours, node] = inTurn(3 * repeats, run(buoyTable(SMALL_ROWS)), ['-e', '0']);
    const value = `${(ours - node).toFixed(2)} s`;
    return [
      {
        name: 'run on 3 KB, beyond node -e 0',
        value,
        target: 'at most 0.4 s',
        met: ours - node <= 0.4,
      },
    ];
  },
};

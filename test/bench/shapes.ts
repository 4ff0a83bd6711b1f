// Tables of other shapes, each about as large as the buoy table, against that table byte for byte.
import { statSync } from 'node:fs';
import { buoyTable, europeanTable, gzipped, longFormTable } from './tables.js';
import { blockTable, quotedTable, wideTable } from './tables.js';
import { inspect, inTurn, ratio, run, type Measure, type Scale } from './timing.js';

const MAX_RATIO = 3;

function shapes({ rows, repeats }: Scale): Measure[] {
  const plain = buoyTable(rows);
  const files = {
    'mostly quoted text': quotedTable(rows),
    '2,000 columns': wideTable(2000, Math.ceil(rows / 150)),
    '500 series in long form': longFormTable(500, Math.ceil(rows / 200)),
    'decimal commas and local dates': europeanTable(rows),
    gzip: gzipped(plain),
  };
  return Object.entries(files).map(([name, file]) => {
    // A compressed file counts by the text in it.
    const size = statSync(file.replace(/\.gz$/, '')).size / statSync(plain).size;
    const [ofRun, ofInspect] = [run, inspect].map((command) => {
      const [seconds, plainSeconds] = inTurn(repeats, command(file), command(plain));
      return seconds / size / plainSeconds;
    });
    return {
      name: `${name}: time a byte, against the buoy table`,
      value: `run ${ofRun.toFixed(2)}, inspect ${ofInspect.toFixed(2)}`,
      target: `at most ${MAX_RATIO}`,
      met: Math.max(ofRun, ofInspect) <= MAX_RATIO,
    };
  });
}

/** As many cells in an awkward shape and in a plain one. */
function twins({ repeats }: Scale): Measure[] {
  const pairs = {
    '1,000 columns, against 20': [wideTable(1000, 5000), wideTable(20, 250_000)],
    '12 blocks, against one': [blockTable(12, 100_000), blockTable(1, 1_200_000)],
  };
  return Object.entries(pairs).map(([name, files]) =>
    ratio(`run on ${name}`, inTurn(repeats, ...files.map(run)), MAX_RATIO),
  );
}

export const SHAPE_MEASURES = { shapes, twins };

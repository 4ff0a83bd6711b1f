// Measures how often changes, events, peaks and curves are claimed where there are none, and found
// where they were planted. Seeded. Run it with `npx tsx test/change-rates/rates.ts`.
import { DETECTIONS, FALSE_ALARMS, LOOKALIKES, rateOf } from '../support/simulated-series.js';

const SERIES = 100;

for (const trial of [...FALSE_ALARMS, ...LOOKALIKES, ...DETECTIONS])
  console.log(`${trial.name}: ${(100 * rateOf(trial, SERIES)).toFixed(1)}%`);

// Measures how often sound feeds raise an alert, and how often planted faults do. Seeded.
// Run it with `npx tsx test/feed-rates/rates.ts [FIRST_SEED] [FEEDS_OF_EACH_KIND]`.
import { measure } from './measure.js';

const DELIVERIES = 120;
const [firstSeed = 50_000, feedsOfEachKind = 6] = process.argv.slice(2).map(Number);

const { falseAlerts, found } = measure(firstSeed, feedsOfEachKind, DELIVERIES);
falseAlerts.print('Sound deliveries with an alert');
found.print('Planted faults found');

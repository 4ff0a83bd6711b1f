import { seededRandom } from './tables.js';

const STATES = [
  ['CA', 'California'],
  ['TX', 'Texas'],
  ['NY', 'New York'],
  ['OR', 'Oregon'],
  ['ME', 'Maine'],
  ['UT', 'Utah'],
];
const PRODUCTS = 'anvil bolt chisel drill easel file gauge hinge ink jack knife ladder'.split(' ');

/** A clean table of orders, as objects. The row at index i is on line i + 2. */
export function orders(count: number, seed = 1) {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(limit * random());
  const letter = () => String.fromCharCode(65 + below(26));
  return Array.from({ length: count }, (_, row): Record<string, string> => {
    const [state, state_name] = STATES[below(STATES.length)];
    return {
      order: String(1001 + row),
      day: new Date(Date.UTC(2024, 0, 1 + below(300))).toISOString().slice(0, 10),
      code: `${letter()}${letter()}-${1000 + below(9000)}`,
      state,
      state_name,
      product: `${PRODUCTS[below(PRODUCTS.length)]} ${['set', 'kit'][below(2)]}`,
      paid: random() < 0.9 ? 'yes' : 'no',
      items: String(1 + below(5)),
      price: (5 + 90 * random()).toFixed(2),
      currency: 'euro',
    };
  });
}

export function csvOf(rows: Record<string, string>[]) {
  const quoted = (cell: string) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const records = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
  return records.map((cells) => `${cells.map(quoted).join(',')}\n`).join('');
}

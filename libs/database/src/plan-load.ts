// Works out which rows of a table have to be replaced. The parts' ranges cover all positions, so no old row is missed.
import { createHash } from 'node:crypto';
import type { Dataset, Part, Span } from '@csvmill/datasets';
import { conditionOf, sortColumnOf, type Bound } from './positions.js';
import type { Loaded, Table } from './table.js';

export interface Plan {
  /** Conditions for the rows to delete. Absent if all are. */
  deletions?: string[];
  /** The rows to copy: those of a part, or only those within a span. */
  copies: { part: Part; span?: Span }[];
}

function rangeOf({ parts }: Dataset, index: number): Bound[] {
  const [from, to] = [parts[index].from, parts[index + 1]?.from ?? null];
  const bounds: Bound[] = from === null ? [] : [['>=', from]];
  return to === null ? bounds : [...bounds, ['<', to]];
}

const digestOf = (range: Bound[]): string =>
  createHash('sha256').update(JSON.stringify(range)).digest('base64url').slice(0, 22);

export function partsOf(dataset: Dataset): Loaded['parts'] {
  return Object.fromEntries(
    dataset.parts.map(({ data }, index) => [digestOf(rangeOf(dataset, index)), data.sha256]),
  );
}

export function planLoad({ loaded, isIntact }: Table, dataset: Dataset): Plan {
  const whole = { copies: dataset.parts.map((part) => ({ part })) };
  if (!isIntact || loaded?.layout !== dataset.layout) return whole;
  if (Object.keys(loaded.parts).length === 0) return whole;
  const plan: Required<Plan> = { deletions: [], copies: [] };
  for (const [index, part] of dataset.parts.entries()) {
    const bounds = rangeOf(dataset, index);
    const digest = loaded.parts[digestOf(bounds)] as string | undefined;
    if (digest === part.data.sha256) continue;
    const span = part.changed?.since === digest ? part.changed?.span : undefined;
    if (span) bounds.push(['>=', span[0]], ['<=', span[1]]);
    const condition = conditionOf(sortColumnOf(dataset), bounds);
    if (condition === undefined) return whole;
    plan.deletions.push(condition);
    plan.copies.push({ part, span });
  }
  return plan;
}

// The quality of one column: its distinct values, its role, and its odd formats and spellings.
import type { ColumnQuality, ColumnRole, ValueCount } from '../../../core/profile/quality.js';
import { isPlottable, type TableColumn } from '../../../core/profile/table.js';
import { shortened } from '../../../core/text/column-format.js';
import { withFields } from '../../../core/lists/with-fields.js';
import type { ColumnContext, ColumnAdditions } from '../../context/context.js';
import { describeCharacter, listCharacters } from '../characters.js';
import type { LineOf } from '../../../store/stored-columns.js';
import { Entries } from './entries.js';
import { dateFormatsOf, presentIn, textFormatsOf } from './formats.js';
import { caseMatters, oddCases, oddShapes } from './odd-formats.js';
import { countNumbers } from './number-values.js';
import type { Ranked, ValueCounts } from './ranking.js';
import { TextScan } from './text-scan.js';
import { countOddCells, textValuesOf } from './text-values.js';

/** A judgement: values that repeat less often on average are more likely free text than categories. */
const MIN_CELLS_PER_LEVEL = 5;
/** The share of cells with a value seen once estimates the chance that the next is new (Good–Turing). */
const MAX_SINGLE_SHARE = 0.01;
/** These four bound the size of the profile. The counts beside the examples stay complete. */
const MAX_TOP_VALUES = 12;
const MAX_SPELLING_EXAMPLES = 10;
const MAX_SPELLINGS_OF_A_VALUE = 6;
const MAX_VALUE_LENGTH = 1000;

function roleOf(column: TableColumn, counts: ValueCounts, rows: number): ColumnRole | null {
  const { type, count } = column;
  const { distinct, commonest, complete } = counts;
  if (count < 2) return null;
  if (distinct === 1) return 'constant';
  // Measurements may all differ by chance, which does not make them a key.
  if (distinct === rows) return type === 'number' || type === 'boolean' ? null : 'key';
  const mayBeCategory = type === 'integer' || !isPlottable(column);
  const singles = commonest.filter((value) => value.count === 1).length;
  const repeatsEnough =
    count >= MIN_CELLS_PER_LEVEL * distinct && singles <= MAX_SINGLE_SHARE * count;
  return mayBeCategory && complete && repeatsEnough ? 'enumeration' : null;
}

export function inspectColumn(context: ColumnContext): ColumnAdditions {
  return isPlottable(context.column) ? inspectNumbers(context) : inspectTexts(context);
}

function inspectNumbers(context: ColumnContext): ColumnAdditions {
  const { column, table } = context;
  const [values, sorted] = [context.values(), context.sorted()];
  // Long integers that differ may be the same as floating-point numbers.
  const isRounded = Math.max(-sorted[0], sorted[sorted.length - 1]) > Number.MAX_SAFE_INTEGER;
  if (column.type === 'integer' && isRounded) return { quality: inspectTexts(context).quality };
  const counts = countNumbers(values, sorted, column.stats?.distinct ?? 0, table.lineOf);
  const [dateFormats, oddCells] = dateFormatsOf(column);
  return { quality: withFields(qualityOf(context, counts, oddCells, true), { dateFormats }) };
}

function inspectTexts(context: ColumnContext): ColumnAdditions {
  const { column, table } = context;
  // The scan and its hash table take all three row buffers.
  context.releaseBuffers();
  const entries = new Entries(table.workspace.folder, column, table.profile.rows);
  const scan = new TextScan(entries, isPlottable(column) ? 'NaN' : '');
  const values = textValuesOf(scan, entries, column.count);
  const lineOf: LineOf = (entry) => table.lineOf(entries.rowOf(entry));
  const top = values.ranking.top.slice(0, MAX_TOP_VALUES);
  const sets = values.spellings
    .slice(0, MAX_SPELLING_EXAMPLES)
    .map((set) => set.slice(0, MAX_SPELLINGS_OF_A_VALUE));
  const texts = entries.textsOf([
    ...values.ranking.ids(),
    ...top.map(({ id }) => id),
    ...sets.flat(),
  ]);
  const valueOf = (id: number): string => shortened(texts.get(id) as string, MAX_VALUE_LENGTH);
  const describe = ({ id, count }: Ranked): ValueCount => ({
    value: valueOf(id),
    count,
    line: lineOf(id),
  });
  const counts = values.ranking.counts(values.distinct, describe);
  // A list with a value cut short does not hold that value.
  counts.complete &&= [...texts.values()].every(({ length }) => length <= MAX_VALUE_LENGTH);
  const exact = entries.dictionary !== null || counts.distinct === column.count;
  const topValues = top.map(({ id, count }) => ({ value: valueOf(id), count }));
  if (column.type !== 'text' || counts.distinct === 0)
    return { topValues, quality: qualityOf(context, counts, 0, exact) };

  const odd = {
    shapes: oddShapes(scan.shapes, column.count),
    cases: oddCases(scan.cases),
    spellings: values.spellings.length > 0 && !caseMatters(scan.cases, column.count),
  };
  const examples = sets.map((set) => set.map((id) => describe({ id, count: values.counts[id] })));
  const quality: ColumnQuality = withFields(
    qualityOf(context, counts, countOddCells(scan, values, odd), exact),
    {
      formats: textFormatsOf(scan, odd, column.count, lineOf),
      spellings: { sets: values.spellings.length, odd: odd.spellings, examples },
      characters: charactersOf(scan, column.name, lineOf),
    },
  );
  return { topValues, quality };
}

function qualityOf(
  { column, table }: ColumnContext,
  counts: ValueCounts,
  odd: number,
  exact: boolean,
): ColumnQuality {
  const { rows } = table.profile;
  const { distinct, commonest, complete, rarest } = counts;
  const valid = rows - column.missing - column.invalid;
  const oddCells = Math.min(odd, valid);
  const score = rows > 0 ? (100 * (valid - oddCells)) / rows : null;
  const [unique, role] = [distinct === column.count, roleOf(column, counts, rows)];
  return { score, oddCells, distinct, exact, unique, role, commonest, complete, rarest };
}

function charactersOf(scan: TextScan, column: string, lineOf: LineOf): ColumnQuality['characters'] {
  const { counts, others } = listCharacters(
    presentIn(scan.characters).map(({ key, count, first }) => ({
      ...describeCharacter(key),
      count,
      first,
    })),
  );
  return {
    counts: counts.map(({ first, ...one }) => ({ ...one, line: lineOf(first), column })),
    others,
  };
}

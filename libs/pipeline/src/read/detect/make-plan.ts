// Makes the plan for reading a file, from a sample of its start and of its end. The phases:
//
//   1. syntax/  how the text splits into cells
//   2. body/    which records are the table's rows, and what its columns hold
//   3. header/  where the table begins
//   4. head/    the names, units and settings above the rows
//   5. foot/    the totals and notes among and below them
//
// Each phase guesses from the text alone. overrides.ts applies what is stated.
import type { FileSettings } from '@csvmill/settings';
import { InputError } from '../../core/errors.js';
import type { Dialect } from '../../core/profile/table.js';
import { hasForeignPart, withEndFound } from '../blocks/table-end.js';
import { CellReader } from '../cells/cell-reader.js';
import type { PreparedText } from '../formats/prepare-text.js';
import { hasRules } from '../plan/bound-rules.js';
import type { Plan } from '../plan/plan.js';
import { CellClassifier, RowScorer } from '../records/column-hints.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';
import { NONE, type ColumnRange, type Syntax } from '../records/scanner.js';
import { bindRules, startsWithFieldNames } from '../rules/bind-rules.js';
import { findBody } from './body/find-body.js';
import { findSideBySide } from './body/side-by-side.js';
import { describeFoot } from './foot/describe-foot.js';
import { findInnerTotals } from './foot/inner-totals.js';
import { roughConversion, withGuessedTypes } from './guess-types.js';
import { describeHead } from './head/describe-head.js';
import { findHeader, topOf } from './header/find-header.js';
import type { Top } from './header/line.js';
import { emptyFile, skipOpening } from './opening.js';
import { Overrides } from './overrides.js';
import { partStarts } from '../rows/part-starts.js';
import { contentOf } from './sample/content.js';
import { Sample } from './sample/sample.js';
import { statedPlan } from './stated-plan.js';
import { chooseSyntax } from './syntax/choose-syntax.js';
import { joinSurplusCells } from './syntax/surplus-cells.js';

/** The body is sought among these. More would see more tables, but slow every file. */
const HEAD_RECORDS = 400;

function checkWidth(records: TextRecord[], maxColumns: number): void {
  const content = contentOf(records);
  const tooWide = content.filter(({ count }) => count > maxColumns);
  if (2 * tooWide.length < content.length) return;
  throw new InputError(
    'too-many-columns',
    `The table has ${tooWide[0].count} columns, more than the limit of ${maxColumns}.`,
    'Check the delimiter and the line ends, or raise --max-columns.',
  );
}

function dialectOf({
  gap,
  delimiter,
  skipSpace,
  quote,
  backslash,
}: Syntax): Pick<Dialect, 'delimiter' | 'aligned' | 'quote' | 'escape'> {
  const written =
    delimiter === NONE ? null : String.fromCharCode(delimiter) + (skipSpace ? ' ' : '');
  return {
    delimiter: gap > 0 ? ' ' : written,
    aligned: gap > 0,
    quote: quote === NONE ? null : String.fromCharCode(quote),
    escape: backslash ? 'backslash' : 'double',
  };
}

/** What a plan says of a table that has only some of the text's columns. */
function besideOthers(
  { rendering }: PreparedText,
  columns: ColumnRange,
  others: ColumnRange[],
): Partial<Plan> {
  const own = rendering && { ...rendering, stored: rendering.stored?.slice(...columns) };
  return { rendering: own, beside: { others, rendering } };
}

function detectLayout(
  prepared: PreparedText,
  sample: Sample,
  settings: FileSettings,
  known?: Syntax,
): Plan {
  const overrides = new Overrides(settings, prepared.rendering);
  const classifier = new CellClassifier(new CellReader(settings));
  const { bom, before, separator } = skipOpening(
    sample,
    overrides.skipLines,
    overrides.wholeSyntax,
  );
  const sampleWith = (syntax: Syntax): Top => {
    const reader = sample.reader(syntax);
    const records = joinSurplusCells(sample.records(syntax, HEAD_RECORDS), reader, classifier);
    if (records.every(isBlank)) throw emptyFile(before.length);
    checkWidth(records, settings.maxColumns);
    return topOf(records, findBody(records, sample, classifier), reader);
  };

  const given = known ?? overrides.wholeSyntax;
  const chosen = given
    ? { syntax: given, decisions: [], warnings: [] }
    : chooseSyntax(sample, classifier, overrides.syntax(separator));

  const whole = sampleWith(chosen.syntax);
  const maySplit = overrides.setsApart && !known && !chosen.syntax.rowsInQuotes && !settings.schema;
  const [columns = known?.columns, ...others] = maySplit
    ? findSideBySide(whole.records, whole.body)
    : [];
  const syntax = others.length > 0 ? { ...chosen.syntax, columns } : chosen.syntax;
  const top = others.length > 0 ? sampleWith(syntax) : whole;

  const header = overrides.header(findHeader(top), top);
  const { head, skipLines, headerRows, ...found } = describeHead(
    before,
    top,
    header,
    overrides.allowsDeclaredNames,
  );
  const scorer = new RowScorer(head.hints, classifier);
  const below = overrides.hasOnlyRows
    ? { dataEnd: sample.text.size, reason: '' }
    : describeFoot(sample, syntax, head, scorer, overrides.setsApart);
  const totals = overrides.setsApart ? findInnerTotals(top, head, below, scorer) : undefined;

  const { text, source, rendering, encoding, compression } = prepared;
  const decisions = overrides.explain([...chosen.decisions, ...found.decisions], separator);
  return {
    ...{ source, text, syntax, head, rendering },
    foot: totals?.foot ?? below,
    totalRows: totals?.rows,
    ...(columns && besideOthers(prepared, columns, others)),
    dialect: {
      ...{ compression, encoding: encoding.value, bom, ...dialectOf(syntax) },
      lineEnd: /\r*\n|\r/.exec(sample.opening())?.[0] ?? '\n',
      ...{ skipLines, headerRows, timezone: settings.timezone ?? 'UTC' },
      decisions: [encoding, ...decisions],
    },
    starts: [head.dataStart],
    conversions: head.hints.map(roughConversion),
    warnings: [
      ...prepared.warnings,
      ...chosen.warnings,
      ...found.warnings,
      ...(totals?.warnings ?? []),
    ],
  };
}

/** A plan whose parts reach to the end of the text. `syntax` is given for a table that stands beside another. */
export function planText(prepared: PreparedText, settings: FileSettings, syntax?: Syntax): Plan {
  const sample = new Sample(prepared, settings);
  const { stated, rendering } = prepared;
  const plan = stated
    ? statedPlan(prepared, stated, settings)
    : detectLayout(prepared, sample, settings, syntax);
  plan.starts = partStarts(plan, plan.text.size, settings);
  if (!hasRules(settings)) return withGuessedTypes(plan, settings);
  if (!stated && !rendering?.columns && startsWithFieldNames(plan, settings))
    return planText(prepared, { ...settings, header: 1 }, syntax);
  return withGuessedTypes(bindRules(plan, settings, withGuessedTypes), settings);
}

export function makePlan(prepared: PreparedText, settings: FileSettings): Plan {
  const plan = planText(prepared, settings);
  return hasForeignPart(plan, settings) ? withEndFound(plan, settings) : plan;
}

// Makes the plan for reading a file, from a sample of its start and of its end.
import type { FileSettings } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import type { Foot, Head, Plan } from '../plan/plan.js';
import { InputError } from '../../core/errors.js';
import type { Dialect, Warning } from '../../core/profile/table.js';
import { RowScorer, CellClassifier } from '../records/column-hints.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';
import { NONE, type Syntax } from '../records/scanner.js';
import { TextWindow, type TextFile } from '../records/text-window.js';
import { bindRules, startsWithFieldNames } from '../rules/bind-rules.js';
import { hasRules } from '../plan/bound-rules.js';
import { chooseSyntax, ONE_COLUMN } from './syntax/choose-syntax.js';
import { findFoot } from './foot/find-foot.js';
import { findHead } from './head/describe-head.js';
import { findMetadata } from './head/find-metadata.js';
import { joinSurplusWords } from './syntax/surplus-cells.js';
import { roughConversion, withGuessedTypes } from './guess-types.js';
import type { PreparedText } from '../formats/prepare-text.js';
import { guessRecordStart } from './sample/record-start.js';
import { renderedSettings, renderedSyntax } from './rendered-layout.js';
import { Sample } from './sample/sample.js';
import { statedPlan } from './stated-plan.js';

const LINES: Syntax = { ...ONE_COLUMN, quote: NONE };
/**
 * The header is sought among these. More would find it below a longer preamble, but slow every
 * file.
 */
const HEAD_RECORDS = 400;
/** Searched for a footer, for each 100 columns. It holds some dozens of lines. */
const TAIL_BYTES = 1 << 14;
/** Searched for the first record of a part, for each 100 columns. */
const CUT_WINDOW_BYTES = 1 << 14;
/**
 * Parts grow with each such number of columns, or their per-column reports would exceed their data.
 */
const COLUMNS_PER_PART_SIZE = 2000;

/** Moves the sample past the byte-order mark, padding, a `sep=` line and the lines to skip. */
function skipOpening(
  sample: Sample,
  settings: FileSettings,
  lines = LINES,
): { bom: boolean; before: TextRecord[]; separator?: string } {
  const { bytes, length } = sample.window;
  const marks = /^\ufeff*/.exec(bytes.toString('utf8', 0, Math.min(length, 12)))?.[0] ?? '';
  const reader = sample.reader(lines);
  const first = reader.at(Buffer.byteLength(marks));
  const padding = /^\0*/.exec(first?.cells[0] ?? '')?.[0].length ?? 0;
  sample.start = Buffer.byteLength(marks) + padding;
  const before =
    first && padding > 0 ? [{ ...first, end: first.start, lines: 0, cells: ['padding'] }] : [];
  const separator = /^"?sep=([\t -~])"?[,;\t]*$/i.exec(
    reader.at(sample.start)?.cells[0] ?? '',
  )?.[1];
  const skipped = reader.from(sample.start, Math.max(settings.skipLines ?? 0, separator ? 1 : 0));
  sample.start = skipped.at(-1)?.next ?? sample.start;
  return { bom: marks !== '', before: [...before, ...skipped], separator };
}

function footOf(
  sample: Sample,
  text: TextFile,
  syntax: Syntax,
  head: Head,
  scorer: RowScorer,
  settings: FileSettings,
): Foot {
  const reach = TAIL_BYTES * Math.ceil(scorer.width / 100);
  const origin = Math.max(head.dataStart, text.size - reach);
  const reader = sample.reader(syntax, new TextWindow(text, origin, reach));
  const start = origin === head.dataStart ? 0 : guessRecordStart(reader, scorer.width);
  const records = start === undefined ? [] : reader.from(start, Infinity);
  const foot = findFoot(records, origin, text.size, scorer, settings.footer);
  const below = records.filter(
    (record) => origin + record.start >= (foot.totals?.end ?? foot.dataEnd),
  );
  return { ...foot, metadata: findMetadata('below', below, reader, scorer.classifier) };
}

/** Cuts the data into parts of about equal size, each starting at what seems to be a record. */
function partStarts(
  sample: Sample,
  text: TextFile,
  syntax: Syntax,
  head: Head,
  settings: FileSettings,
): number[] {
  const width = head.names.length;
  const size = text.size - head.dataStart;
  const parts = Math.ceil(size / (settings.partBytes * Math.ceil(width / COLUMNS_PER_PART_SIZE)));
  const starts = [head.dataStart];
  for (let part = 1; part < parts; part++) {
    const origin = head.dataStart + Math.floor((size * part) / parts);
    const window = new TextWindow(text, origin, CUT_WINDOW_BYTES * Math.ceil(width / 100));
    const start = guessRecordStart(sample.reader(syntax, window, 0), width);
    if (start !== undefined && origin + start > starts[starts.length - 1])
      starts.push(origin + start);
  }
  return starts;
}

function lineEndOf(opening: string): string {
  return /\r*\n|\r/.exec(opening)?.[0] ?? '\n';
}

export function makePlan(prepared: PreparedText, given: FileSettings): Plan {
  const { text, source, rendering } = prepared;
  const settings = renderedSettings(given, rendering);
  const fixed = rendering && renderedSyntax(rendering);
  const sample = new Sample(text, prepared.quoteOffsets, settings);
  if (prepared.stated) {
    const plan = statedPlan(prepared, prepared.stated, settings);
    plan.starts = partStarts(sample, text, plan.syntax, plan.head, settings);
    const ruled = hasRules(settings) ? bindRules(plan, settings, withGuessedTypes) : plan;
    return withGuessedTypes(ruled, settings);
  }
  const { bom, before, separator } = skipOpening(sample, settings, fixed?.syntax);
  if (sample.records(LINES, 1, 1).every((line) => /^[\s\p{Cc}]*$/u.test(line.cells[0])))
    throw emptyFile(before.length);

  const classifier = new CellClassifier(new CellReader(settings));
  const stated: [string, string] | undefined = settings.delimiter
    ? [settings.delimiter, 'as set']
    : separator
      ? [separator, 'the first line names it']
      : undefined;
  const { syntax, decisions, runnerUp } =
    fixed ?? chooseSyntax(sample, classifier, settings, stated);
  const records = joinSurplusWords(
    sample.records(syntax, HEAD_RECORDS),
    sample.reader(syntax),
    classifier,
  );
  if (records.every(isBlank)) throw emptyFile(before.length);
  const { head, skipLines, headerRows, ...found } = findHead(
    before,
    records,
    sample.reader(syntax),
    classifier,
    settings,
  );

  const dialect: Dialect = {
    compression: prepared.compression,
    encoding: prepared.encoding.value,
    bom,
    delimiter:
      syntax.gap > 0
        ? ' '
        : syntax.delimiter === NONE
          ? null
          : String.fromCharCode(syntax.delimiter) + (syntax.skipSpace ? ' ' : ''),
    aligned: syntax.gap > 0,
    quote: syntax.quote === NONE ? null : String.fromCharCode(syntax.quote),
    escape: syntax.backslash ? 'backslash' : 'double',
    lineEnd: lineEndOf(sample.opening()),
    skipLines,
    headerRows,
    timezone: settings.timezone ?? 'UTC',
    decisions: [prepared.encoding, ...decisions, ...(rendering?.columns ? [] : found.decisions)],
  };
  const message = `The delimiter was taken to be ${decisions.at(0)?.value}, but ${runnerUp} fits nearly as well. If the columns look wrong, use --delimiter ${runnerUp}.`;
  const ambiguous: Warning[] = runnerUp ? [{ code: 'ambiguous-delimiter', message }] : [];
  const plan: Plan = {
    source,
    text,
    dialect,
    syntax,
    head,
    foot: footOf(sample, text, syntax, head, new RowScorer(head.hints, classifier), settings),
    starts: partStarts(sample, text, syntax, head, settings),
    rendering,
    conversions: head.hints.map(roughConversion),
    warnings: [...prepared.warnings, ...ambiguous, ...found.warnings],
  };
  if (!hasRules(settings)) return withGuessedTypes(plan, settings);
  if (startsWithFieldNames(plan, settings)) return makePlan(prepared, { ...settings, header: 1 });
  return withGuessedTypes(bindRules(plan, settings, withGuessedTypes), settings);
}

function emptyFile(skipped: number): InputError {
  return skipped > 1
    ? new InputError(
        'empty-file',
        `Nothing follows the ${skipped} lines that were skipped.`,
        'Lower --skip-lines.',
      )
    : new InputError(
        'empty-file',
        'The file holds no data.',
        'Export or copy it again; if it is still being written, wait until that is done.',
      );
}

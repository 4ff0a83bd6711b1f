// A block is a range of a text, and is planned like any text. Its line numbers stay those of the text
// around it.
import type { FileSettings } from '@csvmill/settings';
import type { Warning } from '../../core/profile/table.js';
import { withEndFound } from '../blocks/table-end.js';
import { planText } from './make-plan.js';
import type { PreparedText } from '../formats/prepare-text.js';
import { QuoteFinder } from '../formats/quote-offsets.js';
import type { Plan } from '../plan/plan.js';
import type { Syntax } from '../records/scanner.js';
import { CHUNK_BYTES, textChunks, type TextFile } from '../records/text-window.js';

function withLinesAbove(plan: Plan, above: number): Plan {
  const inText = (text: string): string =>
    text.replace(/(?<=\bline )\d+/g, (line) => String(Number(line) + above));
  const { head, dialect, warnings } = plan;
  return {
    ...plan,
    head: {
      ...head,
      metadata: head.metadata?.map((each) => ({ ...each, line: each.line + above })),
      dataLine: head.dataLine + above,
      skipped: head.skipped.map((issue) => ({ ...issue, line: issue.line + above })),
    },
    dialect: {
      ...dialect,
      decisions: dialect.decisions.map((each) => ({ ...each, reason: inText(each.reason) })),
    },
    warnings: warnings.map((each) => ({ ...each, message: inText(each.message) })),
  };
}

/** A range of a text's bytes, and the number of lines above it. */
export interface Extent {
  start: number;
  end: number;
  linesAbove: number;
  /** Its own lines, if it is all the long rest of a text from some table on. */
  lines?: number;
}

function quoteOffsetsIn(text: TextFile, end: number): number[] {
  const quotes = new QuoteFinder();
  for (const chunk of textChunks(text, 0, end)) quotes.see(chunk);
  return quotes.offsets;
}

/** Plans a range as a text of its own. `syntax` is for a table beside another. */
export function planExtent(
  whole: Omit<PreparedText, 'quoteOffsets'>,
  { start, end, linesAbove, lines }: Extent,
  settings: FileSettings,
  syntax?: Syntax,
): Plan {
  const text = { ...whole.text, offset: (whole.text.offset ?? 0) + start, size: end - start };
  const beginsWithTable = lines !== undefined;
  const planWith = (quoteOffsets: number[]): Plan =>
    withEndFound(
      planText({ ...whole, text, quoteOffsets, beginsWithTable }, settings, syntax),
      settings,
      lines,
    );
  // The range may hold any number of further tables, so it is searched only as far as this one goes.
  const early = quoteOffsetsIn(text, Math.min(text.size, CHUNK_BYTES));
  const plan = planWith(early);
  const all = quoteOffsetsIn(text, plan.foot.rest?.start ?? text.size);
  return withLinesAbove(all.length > early.length ? planWith(all) : plan, linesAbove);
}

/** Of the warnings about a whole text, those that a block of it repeats. */
export function warningsForBlock(warnings: Warning[]): Warning[] {
  return warnings.filter(({ code }) => code.includes('encoding'));
}

/** The text in which a table was found, for planning a block of it. */
export function textAround(around: Plan): Omit<PreparedText, 'quoteOffsets'> {
  const { source, dialect } = around;
  return {
    // What the format stated about the whole text holds for the block too.
    ...around,
    name: source.name,
    rendering: around.beside?.rendering ?? around.rendering,
    compression: dialect.compression,
    encoding: dialect.decisions[0],
    warnings: warningsForBlock(around.warnings),
  };
}

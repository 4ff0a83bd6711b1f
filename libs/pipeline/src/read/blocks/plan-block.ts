// A block is copied to a file of its own and planned like any text. Its line numbers stay those of
// the text around it.
import { closeSync, openSync } from 'node:fs';
import type { FileSettings } from '@csvmill/settings';
import { CR, LF } from '../../core/bytes/bytes.js';
import { writeFully } from '../../store/workspace.js';
import { makePlan } from '../detect/make-plan.js';
import { QuoteFinder } from '../formats/quote-offsets.js';
import type { Plan } from '../plan/plan.js';
import { textChunks, type TextFile } from '../records/text-window.js';
import type { Block } from './find-blocks.js';

/** The lines between two line starts. Any number of CRs before an LF belong to its line end. */
export function countLines(text: TextFile, start: number, end: number): number {
  let [lines, returns] = [0, 0];
  for (const chunk of textChunks(text, start, end)) {
    for (let at = 0; at < chunk.length; at++) {
      if (chunk[at] === CR) returns++;
      else [lines, returns] = [lines + (chunk[at] === LF ? 1 : returns), 0];
    }
  }
  return lines + returns;
}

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

/** `around` is the plan of the table beside which the block was found. The copy goes to `path`. */
export function planBlock(
  around: Plan,
  { start, end, columns, linesAbove }: Block & { linesAbove: number },
  path: string,
  settings: FileSettings,
): Plan {
  const quotes = new QuoteFinder();
  const copy = openSync(path, 'w');
  try {
    for (const chunk of textChunks(around.text, start, end)) {
      quotes.see(chunk);
      writeFully(copy, chunk);
    }
  } finally {
    closeSync(copy);
  }
  const { source, dialect } = around;
  const plan = makePlan(
    {
      // What the format stated about the whole text holds for the block too.
      ...around,
      name: source.name,
      rendering: around.beside?.rendering ?? around.rendering,
      text: { path, size: end - start },
      compression: dialect.compression,
      encoding: dialect.decisions[0],
      quoteOffsets: quotes.offsets,
      warnings: around.warnings.filter(({ code }) => code.includes('encoding')),
    },
    // These two settings describe the table around it.
    { ...settings, skipLines: undefined, header: undefined },
    columns && { ...around.syntax, columns },
  );
  return withLinesAbove(plan, linesAbove);
}

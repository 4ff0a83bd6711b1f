// Sentences of the profile without the cell text that they quote.
import type { Warning } from '../../core/profile/table.js';

const WITHHELD = '"…"';

/** Warnings that are known to hold cell text in double quotes only. Any other loses its message. */
const VETTED_CODES = new Set([
  ...['ambiguous-date-order', 'ambiguous-decimal-mark', 'ambiguous-local-time'],
  ...['ambiguous-delimiter', 'ambiguous-header', 'encoding-guessed', 'mixed-encoding'],
  ...['hidden-sheet', 'hidden-rows', 'hidden-columns', 'formulas-without-result'],
  ...['mixed-percentages', 'web-page-table', 'far-rows'],
  ...['doubtful-reading', 'totals-skipped'],
  ...['total-kept', 'footer-skipped', 'rows-rejected', 'rows-repaired', 'unknown-column'],
  ...['formula-guarded', 'invalid-cells', 'units-converted', 'censored-values'],
  ...[
    'possible-serial-dates',
    'names-withheld',
    'ambiguous-affix',
    'ambiguous-year',
    'flagged-values',
  ],
  ...['group-by-ignored', 'groupings-limited', 'together-ignored', 'files-disagree'],
  ...['columns-differ', 'schema-violated', 'lookup-unmatched', 'remedy-not-applied'],
  ...['dialect-not-applied', 'structure-ignored', 'target-ignored', 'files-overlap'],
]);

/** A number that was taken as a missing marker stands in no quotes. */
const SENTINEL = /(?<= has )-?\d\S*(?= taken as )/g;

/**
 * Removes quoted text other than column names. It cuts from the first such quotation to the last
 * quote of the sentence, because a cell may itself contain quotes.
 */
export function withoutQuotations(sentence: string, names: Set<string>): string {
  const pieces = sentence.split('"');
  if (pieces.length === 1) return sentence;
  const isPaired = pieces.length % 2 === 1;
  const foreign = isPaired ? pieces.findIndex((piece, at) => at % 2 === 1 && !names.has(piece)) : 1;
  if (foreign < 0) return sentence;
  const rest = pieces.length > 2 ? pieces[pieces.length - 1] : '';
  return pieces.slice(0, foreign).join('"') + WITHHELD + rest;
}

export function redactedMessage({ code, message }: Warning, names: Set<string>): string {
  if (code === 'sentinel-as-missing') {
    const quoted = message.replace(SENTINEL, WITHHELD).replace('"no value"', '“no value”');
    return withoutQuotations(quoted, names);
  }
  if (VETTED_CODES.has(code)) return withoutQuotations(message, names);
  return 'The message may quote cells. To see it, run without --redact.';
}

// The ways of splitting a text that are worth trying. The priors are judgements; they decide only
// between close scores.
import { APOSTROPHE, QUOTE } from '../../../core/bytes/bytes.js';
import { groupedBy } from '../../../core/lists/grouped-by.js';
import { NONE, type Syntax } from '../../records/scanner.js';
import type { Sample } from '../sample/sample.js';
import { alignedEdges } from './aligned-edges.js';
import { fieldEndsOf } from './field-ends.js';

export const ONE_COLUMN: Syntax = {
  delimiter: NONE,
  skipSpace: false,
  gap: 0,
  edges: [],
  quote: QUOTE,
  backslash: false,
};

/**
 * The prior multiplies the score. Tabs and semicolons win a tie with commas, which may be decimal
 * marks. Characters that are common within cells, such as the colon of a time, need a clear lead.
 */
const DELIMITERS: [name: string, character: string, prior: number][] = [
  ['comma', ',', 1],
  ['tab', '\t', 1.02],
  ['semicolon', ';', 1.01],
  ['pipe', '|', 1],
  ['space', ' ', 0.9],
  ['^', '^', 0.8],
  ['~', '~', 0.8],
  [':', ':', 0.6],
  ['U+0001', '\x01', 1],
  ['U+001F', '\x1f', 1],
];
/** Below the usual delimiters and above the rare ones, so that `12:30` stays one cell. */
const ONE_COLUMN_PRIOR = 0.85;
/** Below one column, so that `"1,5"` and `"Doe, Jo"` stay one cell. */
const ROWS_IN_QUOTES_FACTOR = 0.8;
/** Signs outside ASCII that may be a delimiter. Those that belong to numbers or words are not. */
const WIDE_SIGN = /(?![°±µ×‰′″−–—’‘“”«»…])[\p{P}\p{Sm}\p{So}þÿ](?<![\0-\x7f])/gu;
/** Such a sign is tried if it is in half of the lines, which few are. This bounds the rest. */
const MAX_WIDE_SIGNS = 3;
const WIDE_PRIOR = 0.9;
/** These lines show how text is aligned. More would slow every aligned file. */
const ALIGNED_LINES = 200;

/** What is not to be guessed. The delimiter is a character or its name. */
export interface StatedSyntax extends Partial<Pick<Syntax, 'quote' | 'backslash'>> {
  delimiter?: string;
}

export interface Candidate {
  name: string;
  syntax: Syntax;
  prior: number;
}

function wideSignsIn(latin1: string): string[] {
  if (!/[\x80-\xff]/.test(latin1)) return [];
  const lines = Buffer.from(latin1, 'latin1')
    .toString()
    .split(/[\r\n]+/, ALIGNED_LINES);
  const signs = lines.flatMap((line) => [...new Set(line.match(WIDE_SIGN))]);
  return groupedBy(signs, (sign) => sign)
    .filter((same) => same[0].length === 1 && 2 * same.length >= lines.length)
    .slice(0, MAX_WIDE_SIGNS)
    .map(([sign]) => sign);
}

function delimiterCandidates(sample: Sample, stated: string | undefined): Candidate[] {
  const text = sample.opening();
  const delimited = (name: string, character: string, prior: number): Candidate => ({
    name,
    syntax: { ...ONE_COLUMN, delimiter: character.charCodeAt(0) },
    prior,
  });
  const single = { name: 'none', syntax: ONE_COLUMN, prior: ONE_COLUMN_PRIOR };
  const aligned = (): Candidate[] => {
    const lines = sample.records({ ...ONE_COLUMN, quote: NONE }, ALIGNED_LINES, 1);
    const edges = alignedEdges(lines);
    const variant = (gap: number, prior: number, more = {}): Candidate => ({
      name: 'aligned',
      syntax: { ...ONE_COLUMN, gap, ...more },
      prior,
    });
    // On a tie the simplest wins: any run of spaces, then two or more, then fixed positions.
    return [
      variant(1, 0.91, { fieldEnds: fieldEndsOf(lines) }),
      variant(2, 0.905),
      ...(edges.length > 0 ? [variant(1, 0.9, { edges })] : []),
    ];
  };
  if (stated === 'none') return [single];
  if (stated === 'aligned') return aligned();
  if (stated !== undefined) {
    const written = stated === '\\t' ? '\t' : stated;
    const known = DELIMITERS.find(([name, character]) => name === written || character === written);
    return [delimited(known?.[0] ?? written, known?.[1] ?? written, 1)];
  }
  const present = DELIMITERS.filter(([, character]) => text.includes(character));
  const hasRuns = /^[ \t]|[ \t]{2}|\t[^\t\n ]* | [^\t\n ]*\t/m.test(text);
  const wide = wideSignsIn(text).map((sign) => delimited(sign, sign, WIDE_PRIOR));
  return [
    ...present.map((entry) => delimited(...entry)),
    ...wide,
    ...(hasRuns ? aligned() : []),
    single,
  ];
}

/**
 * A spreadsheet that opened a file with the wrong delimiter saves each row as one quoted cell. A
 * delimiter with a space after it is more likely punctuation, as in an address.
 */
function withRowsInQuotes(candidates: Candidate[], text: string): Candidate[] {
  const quotedLine = /^"(?:[^"\r\n]|""){1,4000}"\r?$/gm;
  const quoted = text.match(quotedLine)?.join('') ?? '';
  const inQuotes = candidates.filter(({ name, syntax }) => {
    const [, ...pieces] = quoted.split(String.fromCharCode(syntax.delimiter));
    const isUsual = ['comma', 'semicolon', 'tab', 'pipe'].includes(name);
    return isUsual && 2 * pieces.filter((piece) => piece.startsWith(' ')).length < pieces.length;
  });
  return [
    ...candidates,
    ...inQuotes.map(({ name, syntax, prior }) => ({
      name,
      syntax: { ...syntax, rowsInQuotes: true },
      prior: prior * ROWS_IN_QUOTES_FACTOR,
    })),
  ];
}

/** The usual way first, so that it wins a tie. */
function quotingCandidates(
  text: string,
  { quote, backslash }: StatedSyntax,
): Pick<Syntax, 'quote' | 'backslash'>[] {
  const quotes =
    quote !== undefined ? [quote] : /(?:^|[,;\t| ])'/m.test(text) ? [QUOTE, APOSTROPHE] : [QUOTE];
  return quotes.flatMap((byte) => {
    const occurs = byte !== NONE && text.includes(`\\${String.fromCharCode(byte)}`);
    const escapes = backslash !== undefined ? [backslash] : occurs ? [false, true] : [false];
    return escapes.map((each) => ({ quote: byte, backslash: each }));
  });
}

export function syntaxCandidates(sample: Sample, stated: StatedSyntax): Candidate[] {
  const text = sample.opening();
  const ways = quotingCandidates(text + sample.textAtQuotes(), stated);
  return withRowsInQuotes(delimiterCandidates(sample, stated.delimiter), text).flatMap(
    (candidate) => ways.map((way) => ({ ...candidate, syntax: { ...candidate.syntax, ...way } })),
  );
}

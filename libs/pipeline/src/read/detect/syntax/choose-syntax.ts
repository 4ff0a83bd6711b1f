// Parses the sample with each candidate delimiter and way of quoting, and picks the one that scores
// highest. The priors and factors are judgements; they decide only between close scores.
import type { FileSettings } from '@csvmill/settings';
import { APOSTROPHE, COMMA, QUOTE, SPACE, TAB } from '../../../core/bytes/bytes.js';
import type { Decision } from '../../../core/profile/table.js';
import type { CellClassifier } from '../../records/column-hints.js';
import type { TextRecord } from '../../records/record-reader.js';
import { NONE, type Syntax } from '../../records/scanner.js';
import { alignedEdges } from './aligned-edges.js';
import { joinSurplusWords } from './surplus-cells.js';
import type { Sample } from '../sample/sample.js';
import { contentOf, scoreSyntax, type SyntaxScore } from './score-syntax.js';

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
/** Rows in quotes agree in width, where the lists in one column of text do not. */
const MIN_AGREEING_IN_QUOTES = 0.8;
/** Just above the score of cells that are all words. Words between spaces may well be phrases. */
const MAX_PHRASE_SCORE = 0.62;
/** Enough to let one column of phrases beat several columns of words. */
const PHRASE_FACTOR = 0.8;
/** Each candidate parses this much: more outvotes a longer preamble, but slows every file. */
const SCORED_RECORDS = 200;
const SCORED_CELLS = 32;
/** Enough records around a late quote to show whether it pairs up. */
const RECORDS_AT_QUOTE = 12;
/** Another delimiter that reaches this share of the best score gets a warning. Lower warns more often. */
const MIN_RUNNER_UP_SHARE = 0.9;
/** Nearly all cells must start with a space, or the spaces are taken for part of the data. */
const MIN_SPACED_SHARE = 0.9;

interface Candidate {
  name: string;
  syntax: Syntax;
  prior: number;
}

export interface ChosenSyntax {
  syntax: Syntax;
  decisions: Decision[];
  /** A delimiter that suits the sample nearly as well. */
  runnerUp?: string;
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
    const edges = alignedEdges(sample.records({ ...ONE_COLUMN, quote: NONE }, SCORED_RECORDS, 1));
    const variant = (gap: number, prior: number, more = {}): Candidate => ({
      name: 'aligned',
      syntax: { ...ONE_COLUMN, gap, ...more },
      prior,
    });
    // On a tie the simplest wins: any run of spaces, then two or more, then fixed positions.
    return [
      variant(1, 0.91),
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
  const hasRuns = /^[ \t]|[ \t]{2}|\t.* | .*\t/m.test(text);
  return [...present.map((entry) => delimited(...entry)), ...(hasRuns ? aligned() : []), single];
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
  { quote, escape }: FileSettings,
): Pick<Syntax, 'quote' | 'backslash'>[] {
  const stated = { '"': QUOTE, double: QUOTE, "'": APOSTROPHE, single: APOSTROPHE, none: NONE };
  const quotes = quote
    ? [stated[quote]]
    : /(?:^|[,;\t| ])'/m.test(text)
      ? [QUOTE, APOSTROPHE]
      : [QUOTE];
  return quotes.flatMap((byte) => {
    const occurs = byte !== NONE && text.includes(`\\${String.fromCharCode(byte)}`);
    const escapes = escape ? [escape === 'backslash'] : occurs ? [false, true] : [false];
    return escapes.map((backslash) => ({ quote: byte, backslash }));
  });
}

function hasSpaceAfterDelimiters(records: TextRecord[]): boolean {
  const cells = contentOf(records)
    .flatMap((record) => record.cells.slice(1))
    .filter((cell) => cell !== '');
  const spaced = cells.filter((cell) => /^ (?! )/.test(cell));
  return cells.length > 0 && spaced.length >= MIN_SPACED_SHARE * cells.length;
}

function skipsSpace(sample: Sample, syntax: Syntax): boolean {
  if ([SPACE, TAB, NONE].includes(syntax.delimiter)) return false;
  // The scanner passes over spaces before a quote by itself, so quoted cells would not show them.
  const firstLine = sample.records({ ...syntax, quote: NONE }, 1, SCORED_CELLS);
  if (syntax.delimiter === COMMA && hasSpaceAfterDelimiters(firstLine)) return true;
  return hasSpaceAfterDelimiters(sample.records(syntax, SCORED_RECORDS, SCORED_CELLS));
}

function scoreCandidate(
  { syntax, prior }: Candidate,
  sample: Sample,
  classifier: CellClassifier,
): SyntaxScore {
  const top = sample.records(syntax, SCORED_RECORDS, SCORED_CELLS);
  const records = [
    ...joinSurplusWords(top, sample.reader(syntax), classifier),
    ...sample.recordsAtQuotes(syntax, RECORDS_AT_QUOTE, SCORED_CELLS),
  ];
  const scored = scoreSyntax(records, classifier, syntax.delimiter === SPACE);
  const isSingle = syntax.delimiter === NONE && syntax.gap === 0;
  if (!isSingle && scored.width === 1) return { ...scored, score: 0 };
  const isTable = scored.hasOwnTop && scored.agreeing >= MIN_AGREEING_IN_QUOTES * scored.records;
  if (syntax.rowsInQuotes && !isTable) return { ...scored, score: 0 };
  const mayBePhrases =
    syntax.delimiter === SPACE &&
    scored.score <= MAX_PHRASE_SCORE &&
    !sample.opening().includes('" ');
  return { ...scored, score: scored.score * prior * (mayBePhrases ? PHRASE_FACTOR : 1) };
}

/** `stated` is a delimiter that the settings or the file itself name, with the reason. */
export function chooseSyntax(
  sample: Sample,
  classifier: CellClassifier,
  settings: FileSettings,
  stated?: [string, string],
): ChosenSyntax {
  const ways = quotingCandidates(sample.opening() + sample.textAtQuotes(), settings);
  const ranked = withRowsInQuotes(delimiterCandidates(sample, stated?.[0]), sample.opening())
    .flatMap((candidate) =>
      ways.map((way) => ({ ...candidate, syntax: { ...candidate.syntax, ...way } })),
    )
    .map((candidate) => ({ ...candidate, ...scoreCandidate(candidate, sample, classifier) }))
    .sort((a, b) => b.score - a.score);
  const [best] = ranked;
  const { syntax, width, agreeing, records } = best;
  syntax.skipSpace = skipsSpace(sample, syntax);

  const runnerUp = ranked.find(
    (other) =>
      other.width !== width &&
      other.score > MIN_RUNNER_UP_SHARE * best.score &&
      other.name !== best.name,
  );
  const within = syntax.rowsInQuotes ? ', within the quotes around each row' : '';
  const reason =
    width > 1
      ? `it gives ${width} cells in ${agreeing} of the first ${records} lines${within}`
      : 'no delimiter parts the lines into like cells';
  const reasonFor = (setting: unknown, unusual: boolean): string =>
    setting ? 'as set' : unusual ? 'the quotes pair up only so' : 'as is usual';
  const quote = { [QUOTE]: 'double', [APOSTROPHE]: 'single' }[syntax.quote] ?? 'none';
  return {
    syntax,
    decisions: [
      { setting: 'delimiter', value: best.name, reason: stated?.[1] ?? reason },
      { setting: 'quote', value: quote, reason: reasonFor(settings.quote, syntax.quote !== QUOTE) },
      {
        setting: 'escape',
        value: syntax.backslash ? 'backslash' : 'double',
        reason: reasonFor(settings.escape, syntax.backslash),
      },
    ],
    runnerUp: records > 1 ? runnerUp?.name : undefined,
  };
}

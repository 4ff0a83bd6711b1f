// Parses the sample with each candidate delimiter and way of quoting, and picks the one that scores
// highest.
import { APOSTROPHE, COMMA, QUOTE, SPACE, TAB } from '../../../core/bytes/bytes.js';
import type { DetectedSetting, Warning } from '../../../core/profile/table.js';
import type { CellClassifier } from '../../records/column-hints.js';
import type { TextRecord } from '../../records/record-reader.js';
import { NONE, type Syntax } from '../../records/scanner.js';
import { contentOf } from '../sample/content.js';
import type { Sample } from '../sample/sample.js';
import { syntaxCandidates, type Candidate, type StatedSyntax } from './candidates.js';
import { scoreSyntax, type SyntaxScore } from './score-syntax.js';
import { joinSurplusCells } from './surplus-cells.js';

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

export interface ChosenSyntax {
  syntax: Syntax;
  decisions: DetectedSetting[];
  warnings: Warning[];
}

function hasSpaceAfterDelimiters(records: TextRecord[]): boolean {
  const cells = contentOf(records)
    .flatMap((record) => record.cells.slice(1))
    .filter((cell) => cell !== '');
  const spaced = cells.filter((cell) => /^ (?! )/.test(cell));
  return cells.length > 0 && spaced.length >= MIN_SPACED_SHARE * cells.length;
}

function skipsSpace(sample: Sample, syntax: Syntax, width: number): boolean {
  if ([SPACE, TAB, NONE].includes(syntax.delimiter)) return false;
  // The scanner passes over spaces before a quote by itself, so quoted cells would not show them.
  const firstLine = sample.records({ ...syntax, quote: NONE }, 1, SCORED_CELLS);
  const isTitle = contentOf(firstLine).some(({ count }) => 2 * count <= width);
  if (syntax.delimiter === COMMA && !isTitle && hasSpaceAfterDelimiters(firstLine)) return true;
  return hasSpaceAfterDelimiters(sample.records(syntax, SCORED_RECORDS, SCORED_CELLS));
}

function scoreCandidate(
  { syntax, prior }: Candidate,
  sample: Sample,
  classifier: CellClassifier,
): SyntaxScore {
  const all = sample.records(syntax, SCORED_RECORDS, SCORED_CELLS);
  const { bulkStart = 0 } = sample;
  // Of a long preamble, only the end is scored.
  const top = all.filter((_, at) => (all[at + SCORED_RECORDS]?.start ?? Infinity) >= bulkStart);
  const records = [
    ...joinSurplusCells(top, sample.reader(syntax), classifier),
    ...sample.recordsAtQuotes(syntax, RECORDS_AT_QUOTE, SCORED_CELLS),
  ];
  const scored = scoreSyntax(records, classifier, syntax);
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

/** A backslash is no escape if more quotes pair up without it, however much better the cells look. */
function isFalseEscape(one: Candidate & SyntaxScore, all: (Candidate & SyntaxScore)[]): boolean {
  const isPlain = ({ name, syntax }: Candidate): boolean =>
    name === one.name && syntax.quote === one.syntax.quote && !syntax.backslash;
  return one.syntax.backslash && (all.find(isPlain)?.unpaired ?? Infinity) < one.unpaired;
}

function ambiguityWarning(taken: string, other: string): Warning {
  const message = `The delimiter was taken to be ${taken}, but ${other} fits nearly as well. If the columns look wrong, use --delimiter ${other}.`;
  return { code: 'ambiguous-delimiter', message };
}

export function chooseSyntax(
  sample: Sample,
  classifier: CellClassifier,
  stated: StatedSyntax,
): ChosenSyntax {
  const ranked = syntaxCandidates(sample, stated)
    .map((candidate) => ({ ...candidate, ...scoreCandidate(candidate, sample, classifier) }))
    .filter((candidate, _, all) => !isFalseEscape(candidate, all))
    .sort((a, b) => b.score - a.score);
  const [best] = ranked;
  const { syntax, width, agreeing, records } = best;
  syntax.skipSpace = skipsSpace(sample, syntax, width);

  const runnerUp = ranked.find(
    (other) =>
      other.width !== width &&
      other.score > MIN_RUNNER_UP_SHARE * best.score &&
      other.name !== best.name &&
      // Tabs are blanks too, so aligned columns differ from them only in having no empty cells.
      !(best.name === 'tab' && other.name === 'aligned'),
  );
  const within = syntax.rowsInQuotes ? ', within the quotes around each row' : '';
  const reason =
    width > 1
      ? `it gives ${width} cells in ${agreeing} of the first ${records} lines${within}`
      : 'no delimiter parts the lines into like cells';
  const reasonFor = (unusual: boolean): string =>
    unusual ? 'the quotes pair up only so' : 'as is usual';
  const quote = { [QUOTE]: 'double', [APOSTROPHE]: 'single' }[syntax.quote] ?? 'none';
  return {
    syntax,
    decisions: [
      { setting: 'delimiter', value: best.name, reason },
      { setting: 'quote', value: quote, reason: reasonFor(syntax.quote !== QUOTE) },
      {
        setting: 'escape',
        value: syntax.backslash ? 'backslash' : 'double',
        reason: reasonFor(syntax.backslash),
      },
    ],
    warnings: runnerUp && records > 1 ? [ambiguityWarning(best.name, runnerUp.name)] : [],
  };
}

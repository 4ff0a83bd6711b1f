// All the evidence on where the table begins, as one list. Each entry gives a sign, the role that a
// line with that sign could have, and what that costs. A higher cost is less likely, and a negative
// one supports the role. The figures are judgements whose order matters most: each kind of line must
// cost least in its true role.
//
// A line costs what its cheapest reason does, plus all its objections. Without a reason, it cannot
// have the role.
import { isTyped } from '../../records/column-hints.js';
import { isFormatRow, NAME_LABEL, UNITS_LABEL } from '../../records/header-rows.js';
import {
  filledCount,
  isFilled,
  isKeyAndValue,
  isRule,
  usedWidth,
} from '../../records/line-kinds.js';
import { isSpaced } from '../../records/scanner.js';
import { isSummaryLabel } from '../../records/summary-labels.js';
import type { FurtherRow } from './further-row.js';
import type { Line } from './line.js';
import {
  clarityOf,
  isDirective,
  isLikeRows,
  isSentence,
  isTitle,
  type Names,
} from './names-facts.js';
import {
  isCutSetting,
  isInSettingsTable,
  labelsSettings,
  shareOfWords,
  widthFit,
} from './names-facts.js';
import { hasEmptyCorner, numbersAsNames } from './numbers-as-names.js';
import { labelsGroups } from './stacked-names.js';
import { withFields } from '../../../core/lists/with-fields.js';

/** What is known about a line, for each role that it may be given. */
interface Facts {
  row: Line;
  /** Skipped above the table. */
  above: Line;
  /** The first row of the header. */
  top: Names;
  /** The row of the header that names the columns best. */
  names: Names;
  /** Any later row of the header. */
  further: FurtherRow;
  /** A line between the header and the rows that says one more thing about the columns. */
  attribute: { line: Line; isLast: boolean };
}
type Role = keyof Facts;

export interface Verdict {
  cost: number;
  /** That of the cheapest reason. `inspect` shows it for the names. */
  sign: string;
  /** True calls for a warning. False, in a further row, removes the doubt about the names above. */
  doubtful?: boolean;
}

interface Evidence<Of extends Role> extends Verdict {
  role: Of;
  isObjection?: true;
  /** Whether the line has the sign, or how strongly, as a factor of the cost. */
  holds: (facts: Facts[Of]) => boolean | number;
}
type AnyEvidence = { [Of in Role]: Evidence<Of> }[Role];

function reason<Of extends Role>(
  role: Of,
  cost: number,
  sign: string,
  holds: Evidence<Of>['holds'],
  doubtful?: boolean,
): Evidence<Of> {
  return { role, cost, sign, holds, doubtful };
}

const objection: typeof reason = (...entry) => ({ ...reason(...entry), isObjection: true });

const NEVER = Infinity;
export const WORDS_ABOVE_VALUES = 'its cells are words, where the rows have values';
/** analysis/redact/withhold-names.ts knows this sign by its wording. */
const BY_POSITION = 'it is the first full line';
const NUMBERS_APART = 'its numbers follow a pattern that the rows do not';

const always = (): boolean => true;
const isDrawn = ({ cells }: Line): boolean => isRule(cells) || isFormatRow(cells);
const numbersAre =
  (sureness: string) =>
  (names: Names): number =>
    names.row.count === names.line.scorer.width &&
    numbersAsNames(names.row, names.line.top.body) === sureness
      ? clarityOf(names)
      : 0;
const isSecondRow = ({ continues, above, line }: FurtherRow): boolean =>
  continues && above.length === 1 && line.scorer.width > 2;

// prettier-ignore
const EVIDENCE: AnyEvidence[] = [
  // A damaged row costs less as a row than above the table, so it is kept.
  reason('row', 0, 'it is blank', (line) => line.isBlank),
  reason('row', 0, 'it is like the rows', (line) =>
    line.hasRowWidth && line.mismatches === 0 && !isDrawn(line) && !line.isComment && !(line.isKeyAndValue && line.gapShare > 0)),
  reason('row', 0.01, 'it is a comment', (line) => line.isComment),
  reason('row', 0.3, 'some of its cells fit', (line) =>
    line.hasRowWidth && (line.matches > 0 || line.mismatches === 0 || isDrawn(line))),
  reason('row', 0.5, 'it is a damaged row', (line) => line.isDamagedRow),
  reason('row', 1, 'any line can be rejected', always),

  // Titles and settings are cheap to skip. Skipping a regular row costs most, since it loses data.
  reason('above', 0, 'it is a remark', (line) => line.isBlank || line.isComment || isRule(line.cells) || line.isMarked),
  reason('above', 0.1, 'it has another width', (line) => !line.hasRowWidth && !line.isDamagedRow),
  reason('above', 0.1, 'it is a padded setting', (line) => line.hasRowWidth && line.isKeyAndValue && line.filled < line.scorer.width),
  reason('above', 0.1, 'it is a padded title', (line) => line.scorer.width > 2 && line.filled === 1 && !line.hasValues),
  reason('above', 0.1, 'it is a setting between spaces', (line) => line.isLabelled && line.cells.some((cell) => cell === ':' || cell === '=')),
  reason('above', 0.15, 'it is far emptier than the rows', (line) => line.hasRowWidth && line.gapShare > 0.5 && line.matches <= 1),
  reason('above', 0.2, 'it is a label without a key', (line) => line.filled === 1 && !line.hasValues && line.cells[0] === '' && line.scorer.hasTypes),
  reason('above', 0.25, 'it is a key and a value', (line) =>
    line.isKeyAndValue && (isTyped(line.scorer.hints[0].kind) || /[:=]\s*$/.test(line.cells[0]))),
  reason('above', 0.35, 'it is words among settings', (line) => !line.hasValues && line.asSetting !== 'none'),
  reason('above', 0.35, 'it is a setting for each column', (line) => line.isLabelled && line.hasValues),
  reason('above', 0.35, 'it says the same of most columns', (line) => line.isLabelled && 2 * new Set(line.cells.filter(isFilled)).size <= line.filled),
  reason('above', 0.35, 'it is labelled as the titles of the columns', (line) => line.isLabelled && NAME_LABEL.test(line.cells[0])),
  reason('above', 0.6, 'it is a damaged row', (line) => line.isDamagedRow),
  reason('above', 1.1, 'it is unlike the rows', (line) => !line.hasValues || !line.scorer.fits(line.cells)),
  reason('above', 1.5, 'any line can be skipped', always),

  reason('top', 0, 'any line can begin the header', always),
  objection('top', NEVER, 'it is a setting', ({ line }) => line.asSetting === 'likely' || line.asSetting === 'certain'),
  objection('top', NEVER, 'it has a key, some values and gaps', ({ line }) =>
    /:\s*$/.test(line.cells[0]) && line.hasValues && 2 * line.filled <= line.scorer.width),
  objection('top', NEVER, 'it heads or ends the settings', labelsSettings),
  objection('top', NEVER, 'it is a directive', isDirective),
  objection('top', NEVER, 'it is a sentence', isSentence),
  objection('top', NEVER, 'it has more words than there are columns', ({ line, row }) =>
    isSpaced(line.top.columns.reader.syntax) && line.scorer.hasTypes && filledCount(row.cells) > line.scorer.width),
  objection('top', NEVER, 'it is a key and a value, cut into as many pieces as there are columns', isCutSetting),
  objection('top', NEVER, 'it is one of several comments', ({ line, row }) =>
    row.cells[0] === '#' && line.isMarked && isSpaced(line.top.columns.reader.syntax)),
  objection('top', NEVER, 'it gives the units of the line above', ({ line, row }) =>
    line.isLabelled && UNITS_LABEL.test(row.cells[0]) && filledCount(line.top.records[line.at - 1]?.cells ?? []) >= line.filled),

  // Words above values are the strongest sign of a header, and outweigh a width that is one off.
  reason('names', -3, WORDS_ABOVE_VALUES, (names) => shareOfWords(names) * clarityOf(names)),
  reason('names', -1.5, NUMBERS_APART, numbersAre('sure')),
  reason('names', -1.5, NUMBERS_APART, numbersAre('doubtful'), true),
  reason('names', -1.4, 'only its corner is empty', ({ line, row }) => hasEmptyCorner(row, line.top.body)),
  reason('names', -1, BY_POSITION, (names) =>
    !names.line.scorer.hasTypes && !isLikeRows(names) && (clarityOf(names) * filledCount(names.row.cells)) / names.row.count),
  reason('names', 0.2, BY_POSITION, ({ line }) => !line.scorer.hasTypes),
  objection('names', 0.5, 'it has one name too many or too few', (names) => widthFit(names) === 'one off'),
  objection('names', 1.5, 'it has far too many or too few names', (names) => widthFit(names) === 'far off'),
  objection('names', 3, 'it has the keys or the values of settings', isInSettingsTable),
  objection('names', NEVER, 'it has values, and far too many or too few cells', (names) =>
    widthFit(names) === 'far off' && names.row.cells.some((cell) => /^\s*\d{1,3}\s*$/.test(cell))),
  objection('names', NEVER, 'its width rules it out', (names) => widthFit(names) === 'none'),
  objection('names', NEVER, 'it is a title or a rule', (names) => isTitle(names) || isRule(names.row.cells)),
  objection('names', NEVER, 'its words stand above few of the columns', ({ row }) =>
    row.isPlaced === true && 2 * filledCount(row.cells) < row.count),

  // Each further row of names costs a little, so that the shorter header wins a tie.
  reason('further', -0.4, 'it tells repeated names apart', ({ continues, upper, row, line }) =>
    continues && labelsGroups(upper.cells, row.cells, line.scorer.hints), false),
  reason('further', -0.4, 'its numbers complete the names', (row) => !row.describes && !row.continues && row.completesWithNumbers, false),
  reason('further', -0.2, 'it has units or formats', (row) => row.describes),
  reason('further', -0.2, 'a lone label stands above it', (row) => isSecondRow(row) && filledCount(row.upper.cells) === 1),
  reason('further', -0.1, 'it goes on a remark above the columns', ({ continues, row }) => continues && row.isRemark === true),
  // Just cheaper than a setting, so that it is warned of.
  reason('further', 0.05, 'two labels stand above it', (row) => isSecondRow(row) && isKeyAndValue(row.upper.cells, row.line.scorer.classifier)),
  reason('further', 0.15, 'it has more names', (row) => row.continues),
  objection('further', NEVER, 'it is another remark', (row) => row.row.isRemark === true && !row.describes && !row.isAlignedWithUpper),
  objection('further', NEVER, 'it is one attribute of each column', (row) => row.continues && row.isAttribute),
  objection('further', NEVER, 'it is a header of its own, under the last setting', (row) =>
    row.first.asSetting === 'possible' && row.above.length === 1 && row.hasWords),

  // Cheaper than a row that does not fit, and dearer than a setting above the table.
  reason('attribute', 0, 'it is blank', ({ line }) => line.isBlank),
  reason('attribute', 0.2, 'it has gaps or values', ({ line }) => line.hasValues || line.filled < line.scorer.width),
  reason('attribute', 0.1, 'it is another kind of record', ({ line }) => line.hasOtherCode),
  reason('attribute', 0.1, 'it sums up the rows', ({ line }) => isSummaryLabel(line.cells[0])),
  reason('attribute', -0.1, 'it has quantities, such as heights, and no key', ({ line }) => line.cells[0] === '' && line.matches > 0),
  reason('attribute', 0.45, 'it is a line of words', always),
  objection('attribute', 0.6, 'it is narrower than the rows', ({ line }) => !line.isBlank && line.record.count < line.scorer.width),
  objection('attribute', NEVER, 'it is wider than the rows', ({ line }) => usedWidth(line.cells) > line.scorer.width && !line.hasOtherCode),
  objection('attribute', NEVER, 'it is a header itself', ({ line, isLast }) =>
    isLast && line.couldBeHeader),
];

export function weigh<Of extends Role>(role: Of, facts: Facts[Of]): Verdict {
  let best: Verdict = { cost: NEVER, sign: '' };
  let objections = 0;
  for (const entry of EVIDENCE as Evidence<Role>[]) {
    const strength = entry.role === role ? Number(entry.holds(facts)) : 0;
    if (!(strength > 0)) continue;
    const cost = entry.cost * strength;
    if (entry.isObjection) objections += cost;
    else if (cost < best.cost) best = { cost, sign: entry.sign, doubtful: entry.doubtful };
  }
  return withFields(best, { cost: best.cost + objections });
}

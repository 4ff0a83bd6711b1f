// Decides whether an irregular record is kept, repaired, rejected or skipped. The decision depends
// only on the plan and the text from that record on, so it is the same however the file is split.
import type { FileSettings } from '@csvmill/settings';
import type { Head } from '../plan/plan.js';
import { isTyped, WRONG_TYPE_COST, type RowScorer } from '../records/column-hints.js';
import { isMostlyDigits, numberCount } from '../records/digits.js';
import { filledCount, isComment, isProse, isRule, startsAsNote } from '../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../records/record-reader.js';
import { isSpaced } from '../records/scanner.js';
import { fillerFrom } from './filler.js';
import { Repairer } from './repair.js';
import { hasCutQuotation } from './stray-quotes.js';
import { TableBreaks } from './table-breaks.js';

export interface RecordDecision {
  /** `ended`: the table ends before this record. */
  action: 'kept' | 'repaired' | 'rejected' | 'skipped' | 'ended';
  records: TextRecord[];
  cells?: string[];
  reason: string;
  /** A line that is skipped although it holds about as many numbers as a row. */
  isLikeRow?: boolean;
  /** A rejected row that is whole, and has words after its last value. */
  hasRemark?: boolean;
}

// eslint-disable-next-line no-control-regex -- these very bytes are what is looked for
const PADDING = /[\0\x1a]+/;
const SPREADSHEET_ERROR = /^#(?:N\/A|[A-Z/0]+[!?])$/i;
const WORD = /\p{L}{3}/u;
const PADDING_REASON = 'NUL or Ctrl-Z padding';

const skip = (records: TextRecord[], reason: string): RecordDecision => ({
  action: 'skipped',
  records,
  reason,
});
export const keep = (record: TextRecord): RecordDecision => ({
  action: 'kept',
  records: [record],
  cells: record.cells,
  reason: '',
});

export class RecordClassifier {
  private readonly repairer: Repairer;
  private readonly breaks: TableBreaks;

  constructor(
    private readonly records: RecordReader,
    private readonly scorer: RowScorer,
    private readonly head: Head,
    private readonly settings: FileSettings,
  ) {
    this.repairer = new Repairer(records, scorer, settings.maxRecordBytes);
    this.breaks = new TableBreaks(records, scorer, head);
  }

  classify(record: TextRecord): RecordDecision {
    if (record.padded) return this.withoutPadding(record);
    const ended: RecordDecision = { action: 'ended', records: [], reason: 'second table' };
    const { footer } = this.settings;
    if (isBlank(record)) {
      if (this.scorer.width === 1) return keep({ ...record, cells: [''] });
      if (footer && this.breaks.precedesTable(record)) return ended;
      return footer && this.breaks.endsRows(record) ? ended : skip([record], 'blank line');
    }
    const repeated = this.breaks.repeatedHead(record);
    if (repeated) return skip(repeated, 'repeated header');
    if (footer && this.breaks.startsTable(record)) return ended;
    if (this.isCommentLine(record)) return this.skipRemark(this.firstLine(record), 'comment');
    if (footer && this.breaks.endsRows(record)) return ended;
    if (this.isDateHeading(record)) return skip([record], 'note');
    const filler = fillerFrom(record, this.records, this.scorer);
    if (filler) return skip(filler, 'filler');
    if (this.scorer.width > 1 && isRule(record.cells) && record.count !== this.scorer.width) {
      return skip([record], 'rule');
    }
    return this.asRow(record);
  }

  private asRow(record: TextRecord): RecordDecision {
    const { width } = this.scorer;
    if (record.lateQuote && hasCutQuotation(record.cells, this.records.syntax)) {
      return { action: 'rejected', records: [record], reason: 'no delimiter before a quoted cell' };
    }
    const { minCells = width } = this.head;
    const wellFormed = record.count >= minCells && record.count <= width && !record.badQuotes;
    if (wellFormed && !this.repairer.swallowsRows(record)) {
      const cells = this.scorer.hints.map((_, column) => record.cells[column] ?? '');
      return this.isNoteLine(record) ? this.skipRemark(record, 'note') : keep({ ...record, cells });
    }
    const inQuotes = this.repairer.rowInQuotes(record);
    if (inQuotes) return { action: 'repaired', ...inQuotes };
    const repair = this.repairer.repair(record);
    if (repair?.records.length !== 2 && this.isNoteLine(record))
      return this.skipRemark(record, 'note');
    if (repair) return { action: 'repaired', ...repair };

    // Rows that a stray quote drew into this record must not be rejected with it.
    const line = this.firstLine(record);
    const swallowing = line !== record && this.repairer.isWholeRow(this.records.at(line.next));
    const cells = `${record.count} ${record.count === 1 ? 'cell' : 'cells'} instead of ${width}`;
    const reason = record.badQuotes || swallowing ? 'quotes do not pair up' : cells;
    const hasRemark = !swallowing && this.endsInRemark(record);
    return { action: 'rejected', records: [swallowing ? line : record], reason, hasRemark };
  }

  private endsInRemark({ cells, badQuotes }: TextRecord): boolean {
    const { scorer } = this;
    const { width, hints, classifier } = scorer;
    const isRemark = (cell: string): boolean => !isTyped(classifier.classify(cell).kind);
    const isOne =
      cells.length === width + 1 || (cells.length > width && isSpaced(this.records.syntax));
    return (
      !badQuotes &&
      isOne &&
      isTyped(hints[width - 1].kind) &&
      isRemark(cells[width]) &&
      scorer.fits(cells.slice(0, width))
    );
  }

  private skipRemark(record: TextRecord, reason: string): RecordDecision {
    const typed = this.scorer.hints.filter(({ kind }) => isTyped(kind)).length;
    const text = record.cells.join(' ');
    const isLikeRow = typed > 0 && isMostlyDigits(text) && numberCount(text) >= typed;
    return { ...skip([record], reason), isLikeRow };
  }

  private firstLine(record: TextRecord): TextRecord {
    return record.lines > 1 ? this.records.lineAt(record.start) : record;
  }

  /** A row may begin with `#` too, if it is a whole one with values of the right types. */
  private isCommentLine({ cells, count }: TextRecord): boolean {
    const { scorer } = this;
    if (!isComment(cells) || SPREADSHEET_ERROR.test(cells[0])) return false;
    const loneRemark = filledCount(cells) === 1 && /^\s*[#/]+(?:\s|$)/.test(cells[0]);
    if (loneRemark && (scorer.width > 1 || scorer.hasTypes)) return true;
    const { matches, mismatches } = scorer.tally(cells);
    return (
      count !== scorer.width || scorer.cost(cells[0], 0) >= WRONG_TYPE_COST || mismatches > matches
    );
  }

  /** `March 9, 2025` alone, above rows that write their dates in digits. */
  private isDateHeading({ cells, next }: TextRecord): boolean {
    const { width, classifier } = this.scorer;
    const isDate = (text: string): boolean => classifier.classify(text).kind === 'date';
    if (width <= 2 || filledCount(cells) !== 1 || !WORD.test(cells[0]) || !isDate(cells[0]))
      return false;
    const [below = ''] = this.records.at(next)?.cells ?? [];
    return isDate(below) && !WORD.test(below);
  }

  /** Words alone on a line, where a row would have values. */
  private isNoteLine({ cells }: TextRecord): boolean {
    const { scorer } = this;
    const { width, hasTypes } = scorer;
    const [text] = cells;
    if (width === 1 || filledCount(cells) !== 1 || scorer.classifier.classify(text).kind !== 'text')
      return false;
    if (hasTypes && (startsAsNote(text) || (cells.length === 1 && isProse(text)))) return true;
    const mayBeRow = /\d\W+\d.*\d/.test(text.slice(0, 200));
    const { hints } = scorer;
    // A row without values would have its delimiters, unless rows leave out their empty cells.
    const isBare =
      cells.length === 1 &&
      hasTypes &&
      width > 2 &&
      hints.slice(1).some(({ neverBlank }) => neverBlank);
    const isMisplaced = isTyped(hints[0].kind) || isBare;
    return isMisplaced && (width > 2 || cells.length === 1) && !mayBeRow;
  }

  /** Padding between cells is dropped. Within a cell it marks lost text, and so ends the record. */
  private withoutPadding(record: TextRecord): RecordDecision {
    const line = this.firstLine(record);
    const text = this.records.text(line);
    const run = PADDING.exec(text);
    if (!run)
      return this.asRow({
        ...record,
        cells: record.cells.map((cell) => cell.replaceAll('\0', '')),
      });
    const end = line.start + Buffer.byteLength(text.slice(0, run.index));
    if (run.index === 0) {
      const next = run[0].length === text.length ? line.next : end + run[0].length;
      const padding = { ...line, end, next, lines: next === line.next ? 1 : 0 };
      return skip([padding], `${run[0].length} bytes of ${PADDING_REASON}`);
    }
    const splicesCell = /[\p{L}\d.][^\P{Cc}\t]+[\p{L}\d.]/u.test(text);
    const whole = splicesCell ? undefined : this.records.parse(text.split(PADDING).join(''));
    if (whole?.length === this.scorer.width) {
      return {
        action: 'repaired',
        records: [line],
        cells: whole,
        reason: `${PADDING_REASON} dropped`,
      };
    }
    const piece = { ...line, end, next: end, lines: 0 };
    return { action: 'rejected', records: [piece], reason: `cut off by ${PADDING_REASON}` };
  }
}

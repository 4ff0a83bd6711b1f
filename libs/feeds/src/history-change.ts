// One change to a feed's history, made in memory. Entries that come last are checked against its state. Whatever alters
// the past (a rerun, a file out of turn, a decision) has the kept entries checked again from the checkpoint.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { checkEntry, type FeedState, type OpenAlert } from './alerts.js';
import type { Decision } from './decision.js';
import { entryIdOf, MAX_KEPT_ENTRIES, type CheckedEntry, type Entry } from './entry.js';
import { eventsOf } from './events.js';
import type { AlertEvent, Feed } from './feed.js';
import { feedOfHistory, heldIdsOf, isDelivery, lineOf, openAlertsOf } from './history.js';
import type { History, Line, Unfinished } from './history.js';
import { arrivalsOf, dueOf, lateAlertOf } from './lateness.js';
import { placeLines } from './place-lines.js';

/** A feed of wide tables keeps fewer entries: as many as fit in this. */
const MAX_KEPT_BYTES = 4 << 20;
/** Keeps the history small under a backlog. The earliest files are those that others wait for. */
const MAX_UNFINISHED = 2000;

/** What is known of a file now. It may have both: results, and a newer version under way. */
export interface FileUpdate {
  file: string;
  entries: Entry[];
  unfinished?: Unfinished;
}

/** What must be stored beside the history. */
export interface Changed {
  feed: Feed;
  /** When the feed has to be looked at again, though no file changes. */
  dueAt?: number;
  /** The kept ones that are new or judged otherwise, by their ids. */
  entries: Map<string, CheckedEntry>;
  /** Those whose rows or verdict may have changed, whether or not their entries are kept. */
  files: string[];
  /** Entries of which no results are left, and which a rebuild could therefore not find. */
  withoutResults: Entry[];
  events: AlertEvent[];
}

/** Changes if the entry has to be checked again. */
const markOf = ({ id, digest, time, isReplaced }: Line): string =>
  [id, digest, time, isReplaced].join();

export class HistoryChange {
  private readonly now = Date.now();
  private readonly entries = new Map<string, CheckedEntry>();
  private readonly changedIds = new Set<string>();
  private readonly updatedFiles = new Set<string>();
  /** The marks of the lines for which the state holds. Undefined if it holds for none. */
  private checked?: string[];

  /** `announced` are the open alerts as the events have given them so far. */
  constructor(
    readonly history: History,
    private readonly readEntries: (ids: string[]) => Promise<CheckedEntry[]>,
    private readonly announced = openAlertsOf(history),
  ) {
    this.checked = history.lines.map(markOf);
  }

  /** The same update a second time changes nothing. */
  update(updates: FileUpdate[]): void {
    const { history, now } = this;
    const unfinished = new Map(history.unfinished.map((one) => [one.file, one]));
    const known = new Map([...history.lines, ...history.waiting].map((line) => [line.id, line]));
    for (const update of updates) {
      for (const entry of update.entries) {
        this.updatedFiles.add(entry.file);
        const line = lineOf(entry);
        const before = known.get(line.id);
        if (before?.digest === line.digest) continue;
        this.put(entry);
        const isRerun = !(entry.arrivedAt >= (unfinished.get(update.file)?.arrivedAt ?? Infinity));
        const waiting = { ...line, waitsSince: now, isRerun };
        if (before) Object.assign(before, line);
        else history.waiting.push(waiting);
        known.set(line.id, before ?? waiting);
      }
      if (update.unfinished) unfinished.set(update.file, update.unfinished);
      else unfinished.delete(update.file);
    }
    // A file that has failed and is tried again has not arrived again.
    const coming = [...unfinished.values()].filter((one) => !known.has(entryIdOf(one)));
    history.unfinished = coming.sort((a, b) => a.arrivedAt - b.arrivedAt).slice(0, MAX_UNFINISHED);
  }

  /** Gives a new history its whole past at once. Only how its open alerts differ in the end is announced. */
  restore(entries: Entry[]): void {
    for (const entry of entries) this.put(entry);
    this.history.lines = [...this.entries.values()].map(lineOf);
  }

  /** A decision takes the place of one with its id. */
  decide(decision: Decision): void {
    const { history } = this;
    history.decisions = [...history.decisions.filter(({ id }) => id !== decision.id), decision];
    this.checked = undefined;
  }

  async finish(): Promise<Changed> {
    const { history, now } = this;
    const added = placeLines(history, now);
    const withoutResults = await this.findWithoutResults(added);
    const opened = await this.checkLines(added);
    await this.trim();
    const due = dueOf(history);
    history.late = lateAlertOf(history, due, now);
    const events = eventsOf(history, this.announced, opened, now);
    const keptIds = new Set([...history.lines, ...history.waiting].map(({ id }) => id));
    return {
      feed: feedOfHistory(history, due),
      dueAt: history.waiting.length > 0 ? now : due && due.lateAt > now ? due.lateAt : undefined,
      entries: new Map(
        [...this.entries].filter(([id]) => keptIds.has(id) && this.changedIds.has(id)),
      ),
      files: [
        ...this.updatedFiles,
        ...[...this.changedIds].flatMap((id) => this.entries.get(id)?.file ?? []),
      ],
      withoutResults,
      events,
    };
  }

  /** After `finish`: by file, the notes of the entries that this change has seen, kept or not. */
  notes(): Map<string, string> {
    const entries = [...this.entries.values()];
    return new Map(
      entries.flatMap(({ file, verdict }) => (verdict?.note ? [[file, verdict.note]] : [])),
    );
  }

  private put(entry: CheckedEntry): void {
    const id = entryIdOf(entry);
    this.entries.set(id, entry);
    this.changedIds.add(id);
  }

  private async load(lines: Line[]): Promise<void> {
    const ids = lines.map(({ id }) => id).filter((id) => !this.entries.has(id));
    for (const entry of await this.readEntries(ids)) this.entries.set(entryIdOf(entry), entry);
  }

  /** Added failures, and the deliveries whose results an added one has overwritten. */
  private async findWithoutResults(added: Line[]): Promise<Entry[]> {
    const { lines } = this.history;
    const found = added.flatMap((line) => {
      if (line.rows === undefined) return line;
      const isEarlier = ({ file, arrivedAt, rows }: Line): boolean =>
        file === line.file && arrivedAt < line.arrivedAt && rows !== undefined;
      return lines.findLast(isEarlier) ?? [];
    });
    await this.load(found);
    return found.map(({ id, file, arrivedAt }) => {
      const { delivery, failure } = this.entries.get(id) ?? {};
      return { file, arrivedAt, delivery, failure };
    });
  }

  /** The entry must have been loaded. If it is gone, another has changed the feed, and this change will be refused. */
  private async check(before: FeedState, line: Line): Promise<FeedState> {
    const { id, time, isNamed, replaces = [], isReplaced } = line;
    const entry = this.entries.get(id);
    if (!entry || isReplaced) return before;
    await yieldToEvents();
    const versions = [...replaces, id];
    const { state, checked } = checkEntry(before, entry, { versions, time, isNamed }, this.history);
    if (JSON.stringify(checked) !== JSON.stringify(entry)) this.put(checked);
    line.isUnusual = checked.verdict?.anomalies.some(({ accepted }) => !accepted);
    return state;
  }

  /** Gives the alerts that the added lines have opened. */
  private async checkLines(added: Line[]): Promise<OpenAlert[]> {
    const { history, checked } = this;
    const isPastSame = checked?.every((mark, at) => mark === markOf(history.lines[at]));
    if (!isPastSame) history.state = history.checkpoint.state;
    const unchecked = history.lines.slice(isPastSame ? checked?.length : 0);
    await this.load(unchecked);
    const opened: OpenAlert[] = [];
    for (const line of unchecked) {
      history.state = await this.check(history.state, line);
      if (!added.includes(line)) continue;
      opened.push(...history.state.alerts.filter(({ entryIds }) => entryIds[0] === line.id));
    }
    return opened;
  }

  /** Moves the checkpoint past the entries that are no longer kept. */
  private async trim(): Promise<void> {
    const { history } = this;
    const { lines, checkpoint } = history;
    let bytes = 0;
    const lastDropped = lines.findLastIndex(
      (line, index) =>
        (bytes += line.bytes) > MAX_KEPT_BYTES || lines.length - index > MAX_KEPT_ENTRIES,
    );
    // A replaced version stays as long as the one after it, since decisions may name it.
    const end = lines.findLastIndex(({ isReplaced }, at) => at <= lastDropped && !isReplaced);
    if (end < 0) return;
    const dropped = lines.slice(0, end + 1);
    checkpoint.arrivals = arrivalsOf(history, dropped);
    await this.load(dropped);
    for (const line of dropped) {
      checkpoint.state = await this.check(checkpoint.state, line);
      checkpoint.deliveries += Number(isDelivery(line));
      checkpoint.last = line;
    }
    const ids = new Set(dropped.map(({ id }) => id));
    checkpoint.held = heldIdsOf({ ...history, lines: dropped });
    history.decisions = history.decisions.filter(
      ({ entryIds }) => !ids.has(entryIds[entryIds.length - 1]),
    );
    lines.splice(0, dropped.length);
  }
}

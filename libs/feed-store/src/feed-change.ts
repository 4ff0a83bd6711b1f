// One change to a feed, made in memory. New entries are checked against the ledger's standing. Whatever
// alters the past (a rerun, a straggler, a decision) has the kept entries checked again from the checkpoint.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import type { AlertEvent } from '@csvmill/feeds';
import type { Keyspace, Lock } from '@csvmill/queue';
import { byArrival, entryIdOf, type CheckedEntry, type Decision, type Entry } from './entry.js';
import type { FeedFolder } from './feed-folder.js';
import { readEntries, readLedger, writeFeed, type StoredLedger } from './feed-store.js';
import { dueOf, LATE_SUBJECT, lateAlertOf } from './lateness.js';
import { feedOfLedger, isDelivery, lineOf } from './ledger.js';
import type { Ledger, Line, Unfinished } from './ledger.js';
import { checkEntry, type OpenAlerts, type Standing } from './standing.js';

/** Over a year of daily deliveries. */
const MAX_KEPT_ENTRIES = 400;
/** A feed of wide tables keeps fewer entries: as many as fit in this. */
const MAX_KEPT_BYTES = 4 << 20;
/** How long an entry waits for an earlier file. Longer delays alerts; a straggler is still put in its place. */
const MAX_HOLD_MILLISECONDS = 60_000;
/** Keeps the ledger small under a backlog. The earliest files are those that others wait for. */
const MAX_UNFINISHED = 2000;
/** Bounds the ledger while the disk cannot be written. */
const MAX_UNSAVED = 100;

/** What is known of a file now. It may have both: results, and a newer version under way. */
export interface Sighting {
  file: string;
  entries: Entry[];
  unfinished?: Unfinished;
}

export interface ChangeAccess {
  keyspace: Keyspace;
  /** Without it, records reach the disk when a worker next looks. */
  folder?: FeedFolder;
  lock?: Lock;
}

export class FeedChange {
  private readonly now = Date.now();
  private readonly entries = new Map<string, CheckedEntry>();
  private readonly changedIds = new Set<string>();
  private readonly events: AlertEvent[] = [];
  private readonly storedIds: string[];
  /** The open alerts as the events have told them. */
  private told: OpenAlerts;
  private isPastChanged = false;

  constructor(
    private readonly access: ChangeAccess,
    readonly ledger: Ledger,
    private readonly stored?: StoredLedger,
  ) {
    const { lines = [], held = [], standing, late } = stored?.ledger ?? {};
    this.storedIds = [...lines, ...held].map(({ id }) => id);
    this.told = { ...standing?.alerts, [LATE_SUBJECT]: late };
  }

  /** Undefined if there is no such feed. */
  static async open(access: ChangeAccess, name: string): Promise<FeedChange | undefined> {
    const stored = await readLedger(access.keyspace, name);
    return stored && new FeedChange(access, stored.ledger, stored);
  }

  /** Seeing the same a second time changes nothing. */
  async see(sightings: Sighting[]): Promise<void> {
    const { ledger } = this;
    const unfinished = new Map(ledger.unfinished.map((one) => [one.file, one]));
    for (const sighting of sightings) {
      for (const entry of sighting.entries) await this.add(entry, unfinished.get(sighting.file));
      if (sighting.unfinished) unfinished.set(sighting.file, sighting.unfinished);
      else unfinished.delete(sighting.file);
    }
    // A file that has failed and is tried again has not arrived again.
    const knownIds = new Set([...ledger.lines, ...ledger.held].map(({ id }) => id));
    ledger.unfinished = [...unfinished.values()]
      .filter((one) => !knownIds.has(entryIdOf(one)))
      .sort(byArrival)
      .slice(0, MAX_UNFINISHED);
  }

  /** Gives a new ledger its whole past at once, and tells only how its open alerts differ in the end. */
  restore(entries: Entry[]): void {
    for (const entry of entries) this.put(entry);
    this.ledger.lines = [...this.entries.values()].map(lineOf);
    this.isPastChanged = true;
  }

  decide(decision: Decision): void {
    this.ledger.decisions.push(decision);
    this.ledger.unsaved.push({ decision });
    this.isPastChanged = true;
  }

  /** False if another has changed the feed meanwhile, in which case Redis is left as it is. */
  async commit({ isSilent = false } = {}): Promise<boolean> {
    const { ledger, now } = this;
    const { keyspace, lock } = this.access;
    if (this.isPastChanged) await this.checkPast();
    await this.checkHeld();
    await this.trim();
    const due = dueOf(ledger);
    ledger.late = lateAlertOf(ledger, due, now);
    this.tell();
    await this.save();

    const keptIds = new Set([...ledger.lines, ...ledger.held].map(({ id }) => id));
    const mustReturnSoon = ledger.held.length + ledger.unsaved.length > 0;
    return writeFeed(keyspace, {
      name: ledger.name,
      revision: this.stored?.revision,
      lock,
      state: { ledger, feed: feedOfLedger(ledger, due) },
      dueAt: mustReturnSoon ? now + 1000 : due && due.lateAt > now ? due.lateAt : undefined,
      entries: new Map(
        [...this.entries].filter(([id]) => keptIds.has(id) && this.changedIds.has(id)),
      ),
      droppedIds: this.storedIds.filter((id) => !keptIds.has(id)),
      events: isSilent ? [] : this.events,
    });
  }

  /** Deletes the feed, and clears its alerts. */
  async remove(): Promise<boolean> {
    const { keyspace, lock } = this.access;
    this.ledger.standing.alerts = {};
    this.ledger.late = undefined;
    this.tell();
    const nothing = { entries: new Map<string, Entry>(), droppedIds: [] };
    const { events, ledger, stored } = this;
    return writeFeed(keyspace, {
      name: ledger.name,
      revision: stored?.revision,
      lock,
      events,
      ...nothing,
    });
  }

  /** A full disk must not keep a feed from raising alerts, so what cannot be written waits in Redis. */
  private async save(): Promise<void> {
    const { ledger, access } = this;
    const isSaved = await access.folder?.write(ledger.name, ledger.unsaved).then(
      () => true,
      () => false,
    );
    ledger.unsaved = isSaved ? [] : ledger.unsaved.slice(-MAX_UNSAVED);
  }

  private put(entry: CheckedEntry): void {
    const id = entryIdOf(entry);
    this.entries.set(id, entry);
    this.changedIds.add(id);
  }

  private async load(lines: Line[]): Promise<void> {
    const ids = lines.map(({ id }) => id).filter((id) => !this.entries.has(id));
    for (const entry of await readEntries(this.access.keyspace, this.ledger.name, ids)) {
      this.entries.set(entryIdOf(entry), entry);
    }
  }

  private async add(entry: Entry, awaited?: Unfinished): Promise<void> {
    const { lines, held, checkpoint, unsaved } = this.ledger;
    const line = lineOf(entry);
    const namesakes = [...lines, ...held].filter(({ file }) => file === entry.file);
    const known = namesakes.find(({ id }) => id === line.id);
    if (known?.digest === line.digest) return;
    if (!known && checkpoint.last && byArrival(entry, checkpoint.last) <= 0) {
      // It is too old to be checked. Unless it was awaited, it is a rerun and has been counted.
      if (entry.delivery && awaited && entry.arrivedAt >= awaited.arrivedAt)
        checkpoint.deliveries++;
      return;
    }
    this.put(entry);
    if (!entry.delivery) unsaved.push({ entry });
    if (known) {
      Object.assign(known, line);
      this.isPastChanged ||= lines.includes(known);
      return;
    }
    const replaced = entry.delivery && namesakes.findLast(isDelivery);
    if (replaced) await this.saveReplaced(replaced);
    const last = lines.at(-1);
    if (last && byArrival(line, last) < 0) {
      lines.push(line);
      lines.sort(byArrival);
      this.isPastChanged = true;
    } else held.push({ ...line, heldAt: this.now });
  }

  private async saveReplaced(line: Line): Promise<void> {
    await this.load([line]);
    const { file, arrivedAt } = line;
    const { delivery, failure } = this.entries.get(line.id) ?? {};
    if (delivery) this.ledger.unsaved.push({ entry: { file, arrivedAt, delivery, failure } });
  }

  /** The entry must have been loaded. If it is gone, another has changed the feed and the commit will fail. */
  private async check(before: Standing, line: Line): Promise<Standing> {
    const entry = this.entries.get(line.id);
    if (!entry) return before;
    await yieldToEvents();
    const { standing, verdict } = checkEntry(before, entry, this.ledger);
    if (JSON.stringify(verdict) !== JSON.stringify(entry.verdict)) this.put({ ...entry, verdict });
    line.isUnusual = verdict && verdict.anomalies.length > 0 && !verdict.accepted;
    return standing;
  }

  private async checkPast(): Promise<void> {
    const { ledger } = this;
    ledger.lines.sort(byArrival);
    await this.trim();
    await this.load(ledger.lines);
    ledger.standing = ledger.checkpoint.standing;
    for (const line of ledger.lines) ledger.standing = await this.check(ledger.standing, line);
    // An alert that is still open stays the same one, even if another delivery now is the first to show it.
    const alerts = Object.entries(ledger.standing.alerts).map(([subject, alert]) => {
      const told = this.told[subject];
      return [
        subject,
        alert && told ? { ...alert, id: told.id, openedAt: told.openedAt } : alert,
      ] as const;
    });
    ledger.standing = { ...ledger.standing, alerts: Object.fromEntries(alerts) };
    this.tell();
  }

  /** Checks the entries that no earlier file holds up any longer. */
  private async checkHeld(): Promise<void> {
    const { ledger, now } = this;
    const first = ledger.unfinished.find(({ holdsUntil = Infinity }) => holdsUntil > now);
    const lastFree = ledger.held
      .sort(byArrival)
      .findLastIndex(
        (line) =>
          !first || byArrival(line, first) <= 0 || now - line.heldAt >= MAX_HOLD_MILLISECONDS,
      );
    const free = ledger.held.splice(0, lastFree + 1);
    await this.load(free);
    for (const line of free) {
      ledger.lines.push(line);
      ledger.standing = await this.check(ledger.standing, line);
      ledger.late = undefined;
      this.tell();
    }
  }

  /** Moves the checkpoint past the entries that are no longer kept. */
  private async trim(): Promise<void> {
    const { ledger } = this;
    const { lines, checkpoint } = ledger;
    let bytes = 0;
    const lastDropped = lines.findLastIndex(
      (line, index) =>
        (bytes += line.bytes) > MAX_KEPT_BYTES || lines.length - index > MAX_KEPT_ENTRIES,
    );
    const dropped = lines.splice(0, lastDropped + 1);
    await this.load(dropped);
    for (const line of dropped) {
      checkpoint.standing = await this.check(checkpoint.standing, line);
      checkpoint.deliveries += Number(isDelivery(line));
      checkpoint.last = { file: line.file, arrivedAt: line.arrivedAt };
      ledger.decisions = ledger.decisions.filter(({ entryId }) => entryId !== line.id);
    }
  }

  /** Adds an event for each alert that has cleared or opened since the last call. */
  private tell(): void {
    const { name: feed, standing, late } = this.ledger;
    const open: OpenAlerts = { ...standing.alerts, [LATE_SUBJECT]: late };
    const addEvents = (type: AlertEvent['type'], alerts: OpenAlerts, others: OpenAlerts): void => {
      for (const [subject, alert] of Object.entries(alerts)) {
        if (alert && others[subject]?.id !== alert.id)
          this.events.push({ type, feed, alert, at: this.now });
      }
    };
    addEvents('cleared', this.told, open);
    addEvents('opened', open, this.told);
    this.told = open;
  }
}

// How one entry changes what is usual and which alerts are open. The same entries and decisions always
// give the same standing, which is why a history can be corrected and rebuilt.
import { acceptAsNormal, checkDelivery, newBaseline } from '@csvmill/feeds';
import type { Alert, AlertKind, Anomaly, FeedBaseline } from '@csvmill/feeds';
import { digestOf, entryIdOf, type Decision, type Entry, type Verdict } from './entry.js';

/** More than anyone reads. It bounds the messages about a wide table in which everything changed. */
const MAX_ANOMALIES = 50;
const FAILURE_SUBJECT = 'failure';

/** The settings that concern a feed. */
export interface FeedOptions {
  ignore: string[];
  timezone: string;
  expectEverySeconds?: number;
}

/** By subject: what an alert is about. It stays one alert while each delivery has an anomaly about that. */
export type OpenAlerts = Partial<Record<string, Alert>>;

export interface Standing {
  baseline: FeedBaseline;
  alerts: OpenAlerts;
}

export interface CheckContext {
  name: string;
  options: FeedOptions;
  decisions: Decision[];
}

export function newStanding(): Standing {
  return { baseline: newBaseline(), alerts: {} };
}

export function findDecision(
  decisions: Decision[],
  entryId: string,
  subject?: string,
): Pick<Decision, 'by' | 'at'> | undefined {
  const found = decisions.find((one) => one.entryId === entryId && one.subject === subject);
  return found && { by: found.by, at: found.at };
}

function bySubject(anomalies: Anomaly[]): Map<string, Anomaly> {
  const subjects = new Map<string, Anomaly>();
  for (const anomaly of anomalies) {
    const subject = `${anomaly.kind}:${anomaly.column ?? ''}`;
    const messages = [subjects.get(subject)?.message ?? [], anomaly.message].flat();
    subjects.set(subject, { ...anomaly, message: messages.join(' ') });
  }
  return subjects;
}

/** It does not quote the error, whose text may hold cells. */
function anomalyOfFailure({ file, failure, delivery }: Entry): Anomaly | undefined {
  if (failure === undefined) return undefined;
  const what = delivery ? "breaks its feed's rules" : 'could not be analysed';
  return { kind: 'rows', file, message: `The delivery ${what} (${failure}). Its status says why.` };
}

/** A duplicate is checked for nothing else, and a delivery with unusual rows not for its values. */
function wasCheckedFor(kind: AlertKind | undefined, found: Map<string, Anomaly>): boolean {
  return !found.has('duplicate:') && !(kind === 'values' && found.has('rows:'));
}

/** An alert clears only if the entry was checked in that respect, which a file without results is in none. */
export function checkEntry(
  before: Standing,
  entry: Entry,
  { name, options, decisions }: CheckContext,
): { standing: Standing; verdict?: Verdict } {
  const { file, arrivedAt, delivery } = entry;
  const entryId = entryIdOf(entry);
  const accepted = findDecision(decisions, entryId);
  const check = delivery && checkDelivery(before.baseline, delivery, options);
  let baseline = check?.baseline ?? before.baseline;
  if (delivery && accepted) baseline = acceptAsNormal(baseline, delivery);

  const anomalies = check?.anomalies.slice(0, MAX_ANOMALIES) ?? [];
  const subjects = bySubject(anomalies);
  const failure = anomalyOfFailure(entry);
  if (failure) subjects.set(FAILURE_SUBJECT, failure);
  if (failure) anomalies.push(failure);

  const kept = Object.entries(before.alerts).filter(([subject, alert]) =>
    delivery
      ? !accepted && subject !== FAILURE_SUBJECT && !wasCheckedFor(alert?.kind, subjects)
      : subject !== FAILURE_SUBJECT,
  );
  const alerts: OpenAlerts = Object.fromEntries(kept);
  for (const [subject, anomaly] of accepted ? [] : subjects) {
    const opening = {
      id: `${anomaly.kind}-${digestOf(name, subject, entryId)}`,
      openedAt: arrivedAt,
    };
    alerts[subject] = { ...(before.alerts[subject] ?? opening), ...anomaly, file };
  }
  for (const [subject, alert] of Object.entries(alerts)) {
    const acknowledged = findDecision(decisions, entryId, subject);
    if (alert && acknowledged) alerts[subject] = { ...alert, acknowledged };
  }
  return {
    standing: { baseline, alerts },
    verdict: check && { bands: check.bands, anomalies, accepted },
  };
}

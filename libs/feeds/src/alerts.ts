// How one entry changes what is usual and which alerts are open. The same entries and decisions always give the same
// state, which is why a history can be corrected and rebuilt.
import { checkDelivery, type FeedBaseline } from './baseline.js';
import { findDecision, type Decision } from './decision.js';
import { digestOf, MAX_KEPT_ENTRIES, type CheckedEntry, type Entry } from './entry.js';
import { anomalyOf, bySubject, FAILURE, isAmong, keyOf, subjectOf, type Fault } from './fault.js';
import type { Alert, Signature } from './feed.js';
import type { FeedOptions } from './membership.js';
import { noteOf } from './note.js';

/** It stays one alert while each delivery has some of its faults. */
export interface OpenAlert extends Alert {
  faults: Fault[];
  /** Those that have had them. */
  entryIds: string[];
}

export interface FeedState {
  baseline: FeedBaseline;
  alerts: OpenAlert[];
}

export interface CheckContext {
  name: string;
  options: FeedOptions;
  decisions: Decision[];
}

/** It does not quote the error, whose text may hold cells. */
function failureFault({ failure, delivery }: Entry): Fault[] {
  if (failure === undefined) return [];
  const what = delivery ? "breaks its feed's rules" : 'could not be analysed';
  const description = `The delivery ${what} (${failure}). Its status says why.`;
  return [{ kind: 'rows', key: FAILURE + keyOf(failure), description }];
}

/** `versions` are the ids of the file's entries up to this one. `time` is what the entry is about. */
export function checkEntry(
  before: FeedState,
  entry: Entry,
  { versions, time, isNamed }: { versions: string[]; time?: number; isNamed?: boolean },
  { name, options, decisions }: CheckContext,
): { state: FeedState; checked: CheckedEntry } {
  const { file, arrivedAt, delivery, failure } = entry;
  const entryId = versions[versions.length - 1];
  const acceptanceOf = (fault: Fault): Signature | undefined =>
    findDecision(decisions, 'accept', versions, [fault]);
  const isAccepted = (fault: Fault): boolean => acceptanceOf(fault) !== undefined;
  const isKnown = (fault: Fault): boolean =>
    before.alerts.some((alert) => isAmong(alert.faults, fault));
  const check =
    delivery &&
    checkDelivery(before.baseline, delivery, { ...options, time, isNamed, isAccepted, isKnown });
  const faults = [...(check?.faults ?? []), ...failureFault(entry)];
  const open = faults.filter((fault) => !isAccepted(fault));
  const fresh = new Set(open);
  const note = noteOf(entry, open);

  // An alert clears only if the entry was checked in that respect, which a file without results is in none.
  const isUnchecked = (fault: Fault): boolean =>
    !fault.key.startsWith(FAILURE) &&
    !check?.rulesOut(fault) &&
    !faults.some(({ key }) => key === fault.key);
  const lasting = before.alerts.flatMap((alert): OpenAlert | [] => {
    const again = open.filter((fault) => isAmong(alert.faults, fault) && fresh.delete(fault));
    const kept = alert.faults.filter(
      (seen) => isUnchecked(seen) || again.some(({ key }) => key === seen.key),
    );
    if (again.length === 0) return kept.length > 0 ? { ...alert, faults: kept } : [];
    const entryIds = [...alert.entryIds, entryId].slice(-MAX_KEPT_ENTRIES);
    return { ...alert, column: undefined, ...anomalyOf(again, file), note, faults: kept, entryIds };
  });
  const opened = bySubject([...fresh]).map((own): OpenAlert => {
    const anomaly = anomalyOf(own, file);
    const { kind, column = '' } = anomaly;
    const subject = subjectOf(own[0]) === kind ? `${kind}:${column}` : 'failure';
    const id = `${kind}-${digestOf(name, subject, versions[0])}`;
    return { id, openedAt: arrivedAt, ...anomaly, note, faults: own, entryIds: [entryId] };
  });
  const alerts = [...lasting, ...opened].map((alert) => ({
    ...alert,
    acknowledged:
      alert.acknowledged ?? findDecision(decisions, 'acknowledge', versions, alert.faults),
  }));

  const anomalies = [
    ...bySubject(open).map((own) => anomalyOf(own, file)),
    ...bySubject(faults.filter(isAccepted)).map((own) => ({
      ...anomalyOf(own, file),
      accepted: acceptanceOf(own[0]),
    })),
  ];
  const accepted = open.length === 0 ? faults.map(acceptanceOf).at(0) : undefined;
  return {
    state: { baseline: check?.baseline ?? before.baseline, alerts },
    checked: {
      ...{ file, arrivedAt, delivery, failure },
      verdict: check && { bands: check.bands, anomalies, accepted, note },
      faults: faults.map(({ key, size }) => ({ key, size })),
    },
  };
}

// Feeds as format 1 stored them. It knew no faults, only the subject of an alert: `kind:column`, `failure` or `late`.
import { digestOf, keyOf, newHistory } from '@csvmill/feeds';
import type { Alert, Decision, History, OpenAlert, Signature } from '@csvmill/feeds';
import type { FeedRecord } from './record.js';

/** Without a subject, the entry was accepted. */
type OldDecision = Signature & { entryId: string; subject?: string };
type OldRecord = Omit<FeedRecord, 'decision'> & { decision?: OldDecision };

interface OldHistory extends Pick<History, 'name' | 'options' | 'since' | 'lines' | 'checkpoint'> {
  decisions: OldDecision[];
  standing: { alerts: Record<string, Alert> };
  late?: Alert;
  unsaved: OldRecord[];
}

/** What the key of every fault with this subject begins with. */
const keyOfSubject = (subject: string): string => keyOf(...subject.split(/:(.*)/s).filter(Boolean));

function decisionOf({ entryId, subject, by, at }: OldDecision): Decision {
  return {
    id: digestOf(entryId, subject),
    action: subject ? 'acknowledge' : 'accept',
    entryIds: [entryId],
    faults: subject ? [{ key: keyOfSubject(subject) }] : [],
    by,
    at,
  };
}

export function recordFromFormat1({ decision, ...rest }: OldRecord): FeedRecord {
  return { ...rest, decision: decision && decisionOf(decision) };
}

/** Enough to show the feed and to decide on it. What was usual is learnt again when a worker rebuilds the feeds. */
export function fromFormat1(json: string): { history: History; unsaved: FeedRecord[] } {
  const old = JSON.parse(json) as OldHistory;
  const { name, options, since, lines, late } = old;
  const alertOf = ([subject, alert]: [string, Alert]): OpenAlert => ({
    ...alert,
    faults: [{ kind: alert.kind, key: keyOfSubject(subject), description: alert.message }],
    entryIds: [lines.findLast(({ file }) => file === (alert.file ?? file))?.id ?? ''],
  });
  const history = { ...newHistory(name, options, since), lines };
  history.decisions = old.decisions.map(decisionOf);
  history.checkpoint.deliveries = old.checkpoint.deliveries;
  history.state = { ...history.state, alerts: Object.entries(old.standing.alerts).map(alertOf) };
  history.late = late && alertOf(['late', late]);
  return { history, unsaved: old.unsaved.map(recordFromFormat1) };
}

// What recipients must hear after a feed's history has changed.
import type { OpenAlert } from './alerts.js';
import { isAmong } from './fault.js';
import type { AlertEvent } from './feed.js';
import { openAlertsOf, shownAlert, type History } from './history.js';

const goesOn = (alert: OpenAlert, before: OpenAlert): boolean =>
  (alert.id === before.id || alert.entryIds.some((id) => before.entryIds.includes(id))) &&
  alert.faults.every((fault) => isAmong(before.faults, fault));

/**
 * `announced` were open before. `opened` are the alerts of new entries: one that a later delivery has already cleared
 * is still announced. An alert that goes on keeps its id in the history, even if another delivery is now its first.
 */
export function eventsOf(
  history: History,
  announced: OpenAlert[],
  opened: OpenAlert[],
  at: number,
): AlertEvent[] {
  const openIds = new Set(openAlertsOf(history).map(({ id }) => id));
  const cleared = new Set(announced);
  const fresh: OpenAlert[] = [];
  const withOldId = (alert: OpenAlert): OpenAlert => {
    const before = [...cleared].find((one) => goesOn(alert, one));
    if (!before) {
      fresh.push(alert);
      return alert;
    }
    cleared.delete(before);
    const isUndone = history.decisions.some(
      ({ at, undone }) => undone && at === before.acknowledged?.at,
    );
    const acknowledged = alert.acknowledged ?? (isUndone ? undefined : before.acknowledged);
    return { ...alert, id: before.id, openedAt: before.openedAt, acknowledged };
  };
  if (history.late) withOldId(history.late);
  history.state = { ...history.state, alerts: history.state.alerts.map(withOldId) };

  const event = (type: AlertEvent['type'], alert: OpenAlert): AlertEvent => ({
    type,
    feed: history.name,
    alert: shownAlert(alert, history),
    at,
  });
  return [
    ...[...cleared].map((alert) => event('cleared', alert)),
    ...opened
      .filter(({ id }) => !openIds.has(id))
      .flatMap((alert) => [event('opened', alert), event('cleared', alert)]),
    ...fresh.map((alert) => event('opened', opened.find(({ id }) => id === alert.id) ?? alert)),
  ];
}

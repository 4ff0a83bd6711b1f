// The events of the series: faults of sensors.
import type { SensorEvent } from '../../core/profile/changes.js';
import type { Profile } from '../../core/profile/profile.js';
import { counted, formatCount } from '../../core/text/numbers.js';
import { AxisPhrases, nameOf, someOf, valueIn } from './phrases.js';
import { groupedBy, type Scored } from './rule.js';
import { subjectsOf, titleOf, type Subject } from './subjects.js';

/** A fault in this share of a column's values spoils its statistics. */
const SERIOUS_SHARE = 0.05;

type Affected = Subject & { event: SensorEvent };

function rowsOf(affected: Affected[]): number {
  return affected.reduce((sum, { event }) => sum + event.rows, 0);
}

/** `own` holds one kind of event of one column. */
function describeEvents(own: Affected[], profile: Profile): string {
  const [
    {
      column,
      event: { kind },
    },
  ] = own;
  const name = nameOf(column);
  const values = counted(rowsOf(own), 'value');
  if (profile.redacted) {
    const what = { spike: 'in spikes', stuck: 'that seem stuck', clipped: 'that seem clipped' };
    return `${name} has ${values} ${what[kind]}.`;
  }
  const sizeOf = ({ event }: Affected): number =>
    kind === 'spike' ? Math.abs(event.value - (column.stats?.median ?? 0)) : event.rows;
  const worst = own.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const value = valueIn(column, worst.event.value);
  const when = new AxisPhrases(profile).at(worst.event.x);
  const where = worst.key === undefined ? '' : ` in ${worst.key}`;
  if (kind === 'clipped') {
    return `${name} seems clipped at ${value}${where}: ${values} sit at a limit, so the true ones may lie beyond it.`;
  }
  if (kind === 'spike') {
    const isCut = own.some(({ models }) => (models.eventCount ?? 0) > (models.events?.length ?? 0));
    return own.length === 1
      ? `${titleOf(worst)} spikes to ${value} ${when}.`
      : `${name} has ${isCut ? 'at least ' : ''}${formatCount(own.length)} spikes; the most extreme is ${value}${where} ${when}.`;
  }
  const more =
    own.length > 1 ? ` It is the longest of ${formatCount(own.length)} such stretches.` : '';
  return `${titleOf(worst)} stays at ${value} for ${counted(worst.event.rows, 'row')}, starting ${when}, as if stuck.${more}`;
}

/** One finding for each kind of event, about the column that it affects most. */
export function events(profile: Profile): Scored[] {
  const all = subjectsOf(profile).flatMap((subject) =>
    (subject.models.events ?? []).map((event) => ({ ...subject, event })),
  );
  return groupedBy(all, ({ event }) => event.kind).map((ofKind) => {
    const [own, ...others] = groupedBy(ofKind, ({ column }) => column.name).sort(
      (a, b) => rowsOf(b) - rowsOf(a),
    );
    const [{ column, event }] = own;
    const names = someOf(others.map(([other]) => nameOf(other.column)));
    const what = { spike: 'Spikes', stuck: 'Such stretches', clipped: 'Clipped values' }[
      event.kind
    ];
    const also = others.length > 0 ? ` ${what} also occur in ${names}.` : '';
    const share = Math.min(1, rowsOf(own) / column.count / SERIOUS_SHARE);
    const score = event.kind === 'spike' ? 0.55 + 0.1 * share : 0.65 + 0.2 * share;
    return {
      kind: 'event',
      column: column.name,
      message: describeEvents(own, profile) + also,
      score,
    };
  });
}

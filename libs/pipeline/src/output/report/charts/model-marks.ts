// What the models found in a series, as marks over its values.
import { establishedCurveOf } from '../../../core/profile/established-curve.js';
import type { Points } from '../../../core/profile/models.js';
import type { SeriesModels } from '../../../core/profile/series.js';
import type { Trace } from '../../traces/traces.js';
import { hasTrend } from '../../wording/series-sentences.js';
import type { Content } from '../html.js';
import type { Marks } from './marks.js';
import type { Key } from './panel.js';

/** Enough for a straight line to look smooth where a log axis bends it. */
const TREND_POINTS = 40;

/** Marks, or null where there are none, with their entry in the legend. */
export type Layer = [marks: Content, key: Key];

function trendPoints({ trend }: SeriesModels, from: number, to: number): Points {
  const curve = establishedCurveOf(trend);
  if (!trend || curve) return curve?.points ?? { x: [], y: [] };
  const x = Array.from(
    { length: TREND_POINTS + 1 },
    (_, i) => from + ((to - from) * i) / TREND_POINTS,
  );
  return { x, y: x.map((position) => trend.centre.y + trend.slope * (position - trend.centre.x)) };
}

/** The fitted curve, or else the trend if there is one. */
export function fitLayer({ models, x }: Trace, marks: Marks): Layer[] {
  const { curve, trend } = models;
  if (curve)
    return [[marks.line('fit', curve.points.x, curve.points.y), ['line fit', 'fitted curve']]];
  if (!hasTrend(models)) return [];
  const line = trendPoints(models, x[0], x[x.length - 1]);
  const name = `${establishedCurveOf(trend)?.form ?? 'linear'} trend`;
  return [[marks.line('reference', line.x, line.y), ['line reference', name]]];
}

type Stretch = Record<'from' | 'to', number>;

function stretchLayer(kind: string, meaning: string, stretches: Stretch[], marks: Marks): Layer {
  const ranges = stretches.map(({ from, to }): [number, number] => [from, to]);
  return [marks.stretches(kind, ranges), [kind, meaning]];
}

export function gapLayer({ gaps }: Trace, marks: Marks): Layer {
  return stretchLayer('band hole', 'gap', gaps, marks);
}

/** `colour` is the class of the series, where there are several. */
export function happeningLayers({ models, x, y }: Trace, marks: Marks, colour: string): Layer[] {
  const { changes = [], events = [], peaks = [] } = models;
  const valueAt = (position: number): number => y[x.findIndex((each) => each >= position)] ?? NaN;
  const dots = (kind: string, meaning: string, points: number[][]): Layer => {
    const [across, up] = [0, 1].map((side) => points.map((point) => point[side]));
    return [marks.dots(kind, across, up).marks.find(Boolean), [`dots ${kind}`, meaning]];
  };
  const ofKind = (wanted: string): typeof events => events.filter(({ kind }) => kind === wanted);
  const levels = (wanted: string, kind: string): Layer => {
    const across = ofKind(wanted).flatMap((each) => [each.x, each.endX, NaN]);
    const up = ofKind(wanted).flatMap(({ value }) => [value, value, NaN]);
    return [marks.line(kind, across, up), [`line ${kind}`, wanted]];
  };
  const changed = changes.map((each) => [each.x, valueAt(each.x)]);
  const moments = changes.map(({ x }) => ({ from: x, to: x }));
  const unusual = ofKind('unusual').map(({ x, endX }) => ({ from: x, to: endX }));
  const spikes = ofKind('spike').map((each) => [each.x, each.value]);
  const summits = peaks.map((each) => [each.position, each.height]);
  return [
    // Marks across the plot would not say which of several series they are about.
    colour ? levels('unusual', 'event') : stretchLayer('band unusual', 'unusual', unusual, marks),
    colour
      ? dots('change', 'change', changed)
      : stretchLayer('line change', 'change', moments, marks),
    dots('event', 'spike', spikes),
    levels('stuck', 'event'),
    // These rows need not be adjacent, so a thin line marks their value and leaves them visible.
    levels('clipped', 'event limit'),
    levels('dropout', 'event limit'),
    dots('peak', 'peak', summits),
  ];
}

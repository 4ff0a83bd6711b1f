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

export function gapLayer({ gaps }: Trace, marks: Marks): Layer {
  const ranges = gaps.map(({ from, to }): [number, number] => [from, to]);
  return [marks.stretches('band hole', ranges), ['band hole', 'gap']];
}

/** `colour` is the class of the series, where there are several. */
export function happeningLayers({ models, x, y }: Trace, marks: Marks, colour: string): Layer[] {
  const { changes = [], events = [], peaks = [] } = models;
  const valueAt = (position: number): number => y[x.findIndex((each) => each >= position)] ?? NaN;
  const dots = (kind: string, points: number[][]): Content =>
    marks
      .dots(
        kind,
        points.map(([across]) => across),
        points.map(([, up]) => up),
      )
      .marks.find(Boolean);
  const spikes = events.filter(({ kind }) => kind === 'spike');
  const levels = (wanted: string, kind: string): Layer => {
    const runs = events.filter((each) => each.kind === wanted);
    const across = runs.flatMap((each) => [each.x, each.endX, NaN]);
    const up = runs.flatMap(({ value }) => [value, value, NaN]);
    return [marks.line(kind, across, up), [`line ${kind}`, wanted]];
  };
  // Marks across the plot would not say which of several series they are about.
  const changed: Layer = colour
    ? [
        dots(
          'change',
          changes.map((each) => [each.x, valueAt(each.x)]),
        ),
        ['dots change', 'change'],
      ]
    : [
        marks.stretches(
          'line change',
          changes.map((each) => [each.x, each.x]),
        ),
        ['line change', 'change'],
      ];
  const stretches = events.filter(({ kind }) => kind === 'unusual');
  const unusual: Layer = colour
    ? levels('unusual', 'event')
    : [
        marks.stretches(
          'band unusual',
          stretches.map((each) => [each.x, each.endX]),
        ),
        ['band unusual', 'unusual'],
      ];
  return [
    unusual,
    changed,
    [
      dots(
        'event',
        spikes.map((each) => [each.x, each.value]),
      ),
      ['dots event', 'spike'],
    ],
    levels('stuck', 'event'),
    // These rows need not be adjacent, so a thin line marks their value and leaves them visible.
    levels('clipped', 'event limit'),
    levels('dropout', 'event limit'),
    [
      dots(
        'peak',
        peaks.map((each) => [each.position, each.height]),
      ),
      ['dots peak', 'peak'],
    ],
  ];
}

import { densityOf } from '../../../stats/distributions/densities.js';
import type { CloseUp, Stats } from '../../../core/profile/analysis.js';
import type { Distribution } from '../../../core/profile/models.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { isNumeric } from '../../../core/profile/table.js';
import { describeFit, familyName } from '../../wording/model-sentences.js';
import { counted, listed } from '../../../core/text/numbers.js';
import { shownHistogram } from '../../wording/shown-histogram.js';
import type { Html } from '../html.js';
import { axisOf, columnAxis, type Axis } from './axis.js';
import { Marks, path } from './marks.js';
import { panel, PINNED_KEY } from './panel.js';
import { plot } from './plot.js';

/** `analyze` leaves a close-up where there are more, so no bins are joined here. */
const MAX_BINS = 120;
/** Enough for a density curve to look smooth. */
const CURVE_POINTS = 120;
/** A curve that rises further above the tallest bar is cut off. */
const MAX_HEADROOM = 1.5;
/** The box plot lies below zero on the axis of counts: its middle and half height, by the peak. */
const BOX = { middle: -0.15, half: 0.055, floor: -0.28 };

function bars({ edges, counts }: CloseUp, peak: number, marks: Marks): Html | null {
  const steps = counts.map((count, i) => {
    // A bin with a single value stays visible beside one with a million.
    const top = Math.max(count, peak / 80);
    const [left, right] = [edges[i], edges[i + 1]];
    const corners = [marks.point(left, 0), marks.point(left, top), marks.point(right, top)];
    return count === 0 ? '' : `M${corners.join(' ')} ${marks.point(right, 0)}`;
  });
  return path('bars', steps.join(''));
}

/** The count that a distribution expects in a bin around each point. */
function expected(fit: Distribution, bins: CloseUp, count: number): [number[], number[]] {
  const { edges, scale } = bins;
  const [forth, back] = scale === 'log' ? [Math.log, Math.exp] : [Number, Number];
  const [start, end] = [forth(edges[0]), forth(edges[edges.length - 1])];
  const width = forth(edges[1]) - start;
  const density = densityOf(fit);
  const xs = Array.from({ length: CURVE_POINTS + 1 }, (_, i) =>
    back(start + (end - start) * (i / CURVE_POINTS)),
  );
  return [xs, xs.map((x) => density(x) * width * (scale === 'log' ? x : 1) * count)];
}

function boxPlot(stats: Stats, peak: number, marks: Marks): (Html | null)[] {
  const { q1, median, q3, outliers } = stats;
  const at = (x: number, side: number): string =>
    marks.point(x, peak * (BOX.middle + side * BOX.half));
  const whisker = (from: number, to: number): string =>
    `M${at(from, 0)} ${at(to, 0)}M${at(to, -0.5)} ${at(to, 0.5)}`;
  return [
    path('line whisker', whisker(q1, outliers.lowWhisker) + whisker(q3, outliers.highWhisker)),
    path('box', `M${at(q1, -1)} ${at(q1, 1)} ${at(q3, 1)} ${at(q3, -1)}z`),
    path('line median', `M${at(median, -1)} ${at(median, 1)}`),
  ];
}

/** The outliers that the profile knows: the most extreme, and those among its quantiles. */
function knownOutliers({ outliers }: Stats, quantiles: number[] = []): number[] {
  const beyond = quantiles.filter((x) => x < outliers.lowWhisker || x > outliers.highWhisker);
  return [...beyond, ...outliers.extreme.map(({ value }) => value)];
}

function countAxis(peak: number): Axis {
  const axis = axisOf('whole', [peak * BOX.floor, peak * 1.04], 'values', 0);
  return { ...axis, ticks: (count) => axis.ticks(count + 1).filter(({ value }) => value >= 0) };
}

function describeLeftOut({ below, above }: CloseUp): string | null {
  const sides = [
    ...(below > 0 ? [`${counted(below, 'value')} below`] : []),
    ...(above > 0 ? [`${counted(above, 'value')} above`] : []),
  ];
  return sides.length > 0 ? `The bars leave out ${listed(sides)} this range.` : null;
}

export function histogramPanel(column: ColumnProfile): Html | null {
  const { stats, count } = column;
  const bins = shownHistogram(column, MAX_BINS);
  if (!stats || !bins) return null;
  const best = column.fits?.[0];
  const normal: Distribution | null =
    best && best.family !== 'normal' && stats.sd && bins.scale === 'linear'
      ? { family: 'normal', parameters: { mean: stats.mean, sd: stats.sd } }
      : null;
  const fitted = best && expected(best, bins, count);
  const reference = normal && expected(normal, bins, count);
  const tallest = Math.max(...bins.counts);
  const highest = Math.max(0, ...(fitted?.[1] ?? []), ...(reference?.[1] ?? []));
  const peak = Math.max(tallest, Math.min(MAX_HEADROOM * tallest, highest) || 0);

  const x = columnAxis(column, [bins.edges[0], bins.edges[bins.edges.length - 1]]);
  const y = countAxis(peak);
  const marks = new Marks(x, y);
  const far = knownOutliers(stats, column.quantiles?.values);
  const outliers = marks.dots(
    'outlier',
    far,
    far.map(() => peak * BOX.middle),
  );
  const fitKind = best?.good ? 'fit' : 'fit poor';
  return panel({
    title: 'Histogram and box plot',
    width: isNumeric(column) && !column.notModelled ? 'wide' : 'full',
    keys: [
      best && [`line ${fitKind}`, familyName(best) + (best.good ? '' : ' (poor fit)')],
      normal && ['line reference', 'normal'],
      outliers.pinned > 0 && PINNED_KEY,
    ],
    body: plot({
      description: `Histogram and box plot of ${column.name}`,
      x,
      y,
      wide: true,
      marks: [
        bars(bins, peak, marks),
        reference && marks.line('reference', ...reference),
        fitted && marks.line(fitKind, ...fitted),
        boxPlot(stats, peak, marks),
        outliers.marks,
      ],
    }),
    caption: [describeFit(column), describeLeftOut(bins)],
  });
}

// One figure over the deliveries. They are spaced evenly, so a backlog that came at once is legible.
import type { JSX } from 'preact';
import type { DeliveryView } from '../../src/feed-schemas.js';
import type { Figure } from './figures.js';
import { Plot, type Frame, type Mark } from './plot.js';
import { linear, timeLabel, type Scale } from './scale.js';

interface Props {
  figure: Figure;
  deliveries: DeliveryView[];
}

export function FigureChart({ figure, deliveries }: Props): JSX.Element | null {
  const [least, greatest] = figure.bounds ?? [-Infinity, Infinity];
  const points = deliveries.flatMap((delivery, index) => {
    const point = figure.pointOf(delivery);
    const band = point?.band?.map((end) => Math.min(greatest, Math.max(least, end)));
    return point ? [{ ...point, band, delivery, index }] : [];
  });
  if (points.length === 0) return null;
  const values = points.flatMap(({ value, band = [] }) => [value, ...band]);
  const last = deliveries.length - 1;

  function xScale(pixels: number[], tickCount: number): Scale {
    const isDated = deliveries.every(({ time }) => time !== undefined);
    const timeAt = (i: number): number =>
      (isDated && deliveries[i].time) || deliveries[i].arrivedAt;
    const length = timeAt(last) - timeAt(0);
    // The time of copying says nothing about numbered files.
    const labelAt = (i: number): string =>
      (!isDated &&
        deliveries[0].file !== deliveries[last].file &&
        /\d+(?=\D*$)/.exec(deliveries[i].file)?.[0]) ||
      timeLabel(timeAt(i), length, isDated ? 'UTC' : undefined);
    const places = Array.from({ length: tickCount }, (_, i) =>
      Math.round((i * last) / (tickCount - 1)),
    );
    return {
      at: linear([-0.5, last + 0.5], pixels),
      ticks: [...new Set(places)].map((i) => [i, labelAt(i)]),
    };
  }

  function draw({ x, y, top, bottom }: Frame): { backdrop: JSX.Element; marks: Mark[] } {
    const step = x.at(1) - x.at(0);
    const usual = points.map(
      ({ index, band }) =>
        band && `M${x.at(index - 0.5)} ${y.at(band[0]) + 1}h${step}V${y.at(band[1]) - 1}h${-step}z`,
    );
    const line = points.map(
      ({ index, value }, i) =>
        `${points[i - 1]?.index === index - 1 ? 'L' : 'M'}${x.at(index)} ${y.at(value)}`,
    );
    const backdrop = (
      <>
        <path class="band" d={usual.join('')} />
        <path class="line" d={line.join('')} />
      </>
    );
    const marks = points.map(({ delivery: { file, report }, index, value, text, isUnusual }) => {
      const radius = isUnusual ? 4.5 : Math.min(3, step / 3);
      const shape = (
        <>
          <rect class="target" x={x.at(index - 0.5)} y={top} width={step} height={bottom - top} />
          <circle cx={x.at(index)} cy={y.at(value)} r={radius} />
        </>
      );
      return { file, report, text, isUnusual, shape };
    });
    return { backdrop, marks };
  }

  return (
    <Plot
      title={figure.title}
      height={160}
      values={figure.bounds ? [0, ...values] : values}
      ticks={figure.ticks}
      xScale={xScale}
      draw={draw}
    />
  );
}

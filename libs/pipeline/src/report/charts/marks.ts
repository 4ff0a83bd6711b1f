// Data as paths in a plot's inner square. Each kind of mark is one path, however many its points.
import { html, type Html } from '../html.js';
import type { Axis } from './axis.js';
import { SIDE } from './plot.js';

type Values = ArrayLike<number>;

/** How far a line may run outside the plot before it is cut: browsers drop huge coordinates. */
const REACH = 20;
/** Keeps a dot that is pinned to the edge wholly in view. */
const INSET = 0.012;

export function path(kind: string, steps: string): Html | null {
  return steps === '' ? null : html`<path class="${kind}" d="${steps}" />`;
}

function units(share: number): number {
  return Math.round(SIDE * Math.max(-REACH, Math.min(REACH, share)));
}

function pin(share: number): number {
  return Math.max(INSET, Math.min(1 - INSET, share));
}

export class Marks {
  constructor(
    private readonly x: Axis,
    private readonly y: Axis,
  ) {}

  point(x: number, y: number): string {
    return `${units(this.x.at(x))} ${units(1 - this.y.at(y))}`;
  }

  /** A line that breaks wherever a value is NaN. */
  line(kind: string, xs: Values, ys: Values): Html | null {
    const runs = this.runs(xs, ys).map((run) => run.map((i) => this.point(xs[i], ys[i])));
    return path(`line ${kind}`, runs.map((points) => `M${points.join(' ')}h0`).join(''));
  }

  band(kind: string, xs: Values, lows: Values, highs: Values): Html | null {
    const outlines = this.runs(xs, lows).map((run) => [
      ...run.map((i) => this.point(xs[i], highs[i])),
      ...run.reverse().map((i) => this.point(xs[i], lows[i])),
    ]);
    return path(`band ${kind}`, outlines.map((points) => `M${points.join(' ')}z`).join(''));
  }

  /** Dots; those that lie outside are pinned to the edge, in a colour of their own. */
  dots(kind: string, xs: Values, ys: Values): { marks: (Html | null)[]; pinned: number } {
    const [inside, outside] = [new Set<string>(), new Set<string>()];
    let pinned = 0;
    for (let i = 0; i < xs.length; i++) {
      const [x, y] = [this.x.at(xs[i]), 1 - this.y.at(ys[i])];
      if (Number.isNaN(x) || Number.isNaN(y)) continue;
      const within = x >= 0 && x <= 1 && y >= 0 && y <= 1;
      if (!within) pinned++;
      (within ? inside : outside).add(`M${units(pin(x))} ${units(pin(y))}h0`);
    }
    const marks = [
      path(`dots ${kind}`, [...inside].join('')),
      path('dots pinned', [...outside].join('')),
    ];
    return { marks, pinned };
  }

  /** The indexes of each unbroken stretch of numbers. */
  private runs(xs: Values, ys: Values): number[][] {
    const runs: number[][] = [[]];
    for (let i = 0; i < xs.length; i++) {
      if (Number.isFinite(xs[i]) && Number.isFinite(ys[i])) runs[runs.length - 1].push(i);
      else runs.push([]);
    }
    return runs.filter((run) => run.length > 0);
  }
}

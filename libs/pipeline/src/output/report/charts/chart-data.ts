// What script/charts.js is told about a plot. It travels as JSON in an attribute, escaped like any other text.
import type { Points } from '../../../core/profile/models.js';
import { withFields } from '../../../core/lists/with-fields.js';
import type { Happening } from '../../wording/series-sentences.js';
import type { Axis } from './axis.js';

export interface ChartLine extends Points {
  name: string;
  /** The class that gives its colour. */
  kind: string;
  /** The indexes of the points that are not joined to the one before. */
  breaks: number[];
  /** The interval of a forecast. */
  lower?: number[];
  upper?: number[];
}

export interface ChartData {
  /** The name of the x axis. */
  label: string;
  /** First one for each path of the class `trace`, in the same order. */
  lines: ChartLine[];
  /** Each is shown while the pointer is over its stretch of the axis. */
  notes: Happening[];
  /** Of a scatter plot, in place of lines: the name of y, and the indexes of x and y in `scatterData`. */
  pair?: { name: string; columns: number[] };
}

export function chartJson(data: ChartData, x: Axis, y: Axis): string {
  const scale = ({ kind, ends: [from, to] }: Axis): object => ({ kind, from, to });
  return JSON.stringify(withFields(data, { x: scale(x), y: scale(y) }));
}

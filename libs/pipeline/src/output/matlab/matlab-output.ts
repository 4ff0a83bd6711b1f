// A MATLAB script that plots each plottable column, and one that runs them all.
import type { Profile } from '../../core/profile/profile.js';
import { isPlottable } from '../../core/profile/table.js';
import { layoutOf } from '../../store/layout.js';
import { embeddedText } from '../embedded-text.js';
import type { Output, OutputContext } from '../output.js';
import { Traces } from '../traces/traces.js';
import { fieldScript, runnableName } from './field-script.js';

const RUN_ALL = embeddedText('./run_all.m', import.meta.url);

function comprehensiveScript({ columns }: Profile): string {
  const scripts = columns.filter(isPlottable).map((column) => `  '${runnableName(column)}'\n`);
  return `% Plots every plottable field. Written by csvmill, for MATLAB or GNU Octave.
% To get PNG files in place of windows, name a folder first:  plotFolder = 'plots';

scripts = {
${scripts.join('')}};
${RUN_ALL}`;
}

/** A task's columns share one, so that the rows of a long table are put in order only once. */
const tracesByTask = new WeakMap<OutputContext<Profile>, Traces>();

export const matlabOutput: Output = {
  needs: ['arrays'],
  writeColumn(column, context) {
    if (!isPlottable(column)) return;
    const { profile, workspace, writeFile } = context;
    const traces = tracesByTask.get(context) ?? new Traces(workspace, profile);
    tracesByTask.set(context, traces);
    const script = fieldScript(column, profile, traces);
    // The two names are the same, unless MATLAB would refuse the first.
    for (const name of new Set([`${column.fileName}_plot.m`, runnableName(column)])) {
      writeFile(`${layoutOf(profile).analysis}/${name}`, script);
    }
  },
  write({ unredacted, writeFile }) {
    const path = `${layoutOf(unredacted).analysis}/comprehensive_plots.m`;
    writeFile(path, comprehensiveScript(unredacted));
  },
};

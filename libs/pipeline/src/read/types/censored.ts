// Results such as `<0.05` and `>2400`, of which only a limit is known.
import { counted } from '../../core/text/numbers.js';
import type { ColumnFacts, ColumnWarning } from './choice.js';

/**
 * Whether cells such as `<18` name classes. They do if no cell is an exact number, and they point
 * both ways or stand beside other texts.
 */
export function areClassLabels({ typeCounts: { counts } }: ColumnFacts, present: number): boolean {
  const { below, above, numbers } = counts;
  if (numbers === 0 || below + above < numbers) return false;
  return (below > 0 && above > 0) || numbers < present;
}

/** `unstated` is the number of results that give no limit, as `<LOD` does not. */
export function censoredWarnings(
  { result, settings }: ColumnFacts,
  unstated: number,
): ColumnWarning[] {
  const { below, above } = result.censored;
  if (below + above === 0) return [];
  const orLeftOut = unstated > 0 ? ', or left out where it is not stated' : '';
  const asLimit = `taken as that limit${orLeftOut}`;
  const [belowAs, aboveAs] = {
    limit: [asLimit, asLimit],
    half: [`taken as half of it${orLeftOut}`, asLimit],
    zero: ['taken as zero', asLimit],
    missing: ['left out', 'left out'],
  }[settings.censored];
  const kinds = [
    ...(below > 0 ? [`${counted(below, 'result')} below a limit (${belowAs})`] : []),
    ...(above > 0 ? [`${counted(above, 'result')} above a limit (${aboveAs})`] : []),
  ];
  const message = `has ${kinds.join(' and ')}, as issues.csv lists. To choose what stands for such results, set --censored to limit, half, zero or missing.`;
  return [{ code: 'censored-values', message }];
}

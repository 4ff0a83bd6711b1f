// What the name of a column suggests about its part in an experiment. The values must still agree.
import { wordsOf } from '../structure/column-names.js';

/** A `position` is a block only if it is crossed with the treatments, as in a Latin square. */
export type NamedPart = 'treatment' | 'subject' | 'block' | 'position';

/** The whole name is one of the words, perhaps followed by `id`, `no` or the like. */
function wholeName(words: string): RegExp {
  return new RegExp(`^(${words.replaceAll(' ', '|')})s?( ?(id|no|nr|num|number|code|name))?$`);
}

const NAMES: [NamedPart, RegExp][] = [
  [
    'subject',
    wholeName(
      'subject subj participant patient person individual volunteer child student animal rat ' +
        'mouse dog rabbit pig cow chick plant tree worker rater judge taster panelist',
    ),
  ],
  ['block', wholeName('block blk rep replicate replication batch litter pair')],
  ['position', wholeName('row col column rowpos colpos plot run order trial')],
  [
    'treatment',
    /\b(treat\w*|trt|tx|dose|dosage|drug|diet|placebo|arm|condition|intervention|therapy|fertili[sz]er|nitro|nitrogen|variety|cultivar|genotype|gen|conc|concentration)\b/,
  ],
];

export function namedPartOf(name: string): NamedPart | undefined {
  const words = wordsOf(name);
  const part = NAMES.find(([, pattern]) => pattern.test(words))?.[0];
  return part ?? (words === 'id' ? 'subject' : undefined);
}

/** Whether numbers under this name are doses or times, even if they run 1, 2, 3. */
export function isScaleName(name: string): boolean {
  return /\b(dose|dosage|conc|concentration|time|(minute|hour|day|week)s?)\b/.test(wordsOf(name));
}

/** Whether a level of this name is the untreated one, which only an experiment has. */
export function isControlLevel(level: string): boolean {
  return /^(control|ctrl|ctl|placebo|untreated|sham|vehicle)$/i.test(level);
}

/** Whether a level is a number, perhaps with a unit, as `0.2cwt` is. */
export function isAmountLevel(level: string): boolean {
  return /^[-+]?[\d.]+ ?[\p{L}%°/]*$/u.test(level);
}

/** Whether a level is a class such as `25-29` or `<25`, into which rows are sorted after they are observed. */
export function isRangeLevel(level: string): boolean {
  return /^[<>≤≥]=? ?\d|^[\d.]+ ?([-–]|to) ?[\d.]+\D*$|^\d+\+$/.test(level);
}

/** Whether a column of this name was measured before any treatment, and so cannot respond to one. */
export function isBaselineName(name: string): boolean {
  return /^age$|\b(baseline|pre|pretest|before|initial)\b/.test(wordsOf(name));
}

/** Whether a column of this name counts the cases in the cells of a cross table. */
export function isFrequencyName(name: string): boolean {
  return /^(freq|frequency|n|count|counts|number|cases|total)$/.test(wordsOf(name));
}

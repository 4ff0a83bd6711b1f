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

/** Whether a level of this name is the untreated one, which only an experiment has. */
export function isControlLevel(level: string): boolean {
  return /^(control|ctrl|ctl|placebo|untreated|sham|vehicle)$/i.test(level);
}

/** Whether a column of this name counts the cases in the cells of a cross table. */
export function isFrequencyName(name: string): boolean {
  return /^(freq|frequency|n|count|counts|number|cases|total)$/.test(wordsOf(name));
}

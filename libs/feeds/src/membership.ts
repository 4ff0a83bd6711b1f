// Which feed a file belongs to, and with which settings a feed is checked.
import { feedPatternOf, matcherOf, secondsOf, wantsDataset } from '@csvmill/settings';
import type { Settings } from '@csvmill/settings';

/** The settings that concern a feed. */
export interface FeedOptions {
  ignore: string[];
  timezone: string;
  expectEverySeconds?: number;
  /** Absent if the feed gets no dataset. */
  merging?: Pick<Settings, 'key' | 'merge' | 'keepApart' | 'hold'>;
}

/** The feed that the general setting `feed` makes of the whole inbox. */
const WHOLE_INBOX = '*';

const FEED_SETTINGS = [
  ...(['match', 'feed', 'expectEvery', 'driftIgnore', 'timezone'] as const),
  ...(['dataset', 'redact', 'key', 'merge', 'keepApart', 'hold'] as const),
];

export type FeedRule = Pick<Settings['files'][number], (typeof FEED_SETTINGS)[number]>;

/** The general settings first, as a rule for every file. */
export function feedRulesOf(settings: Settings): FeedRule[] {
  const general = { ...settings, match: WHOLE_INBOX, feed: settings.feed || undefined };
  return [general, ...settings.files]
    .map((rule) => Object.fromEntries(FEED_SETTINGS.map((name) => [name, rule[name]])) as FeedRule)
    .filter((rule) => Object.values(rule).filter((value) => value !== undefined).length > 1);
}

/**
 * A pattern as in `.gitignore` cannot say "one or more digits", only how a number begins or how it ends. The last number
 * must end in a digit, which keeps out copies such as `day-1_old.csv`. Each earlier one must begin with a digit.
 */
function numberedPatternOf(file: string): string {
  // The matcher takes `\?` for a backslash, so a question mark goes into a class.
  const escaped = file.replace(/[\\*[\]]| $/g, '\\$&').replaceAll('?', '[?]');
  const nameAt = escaped.lastIndexOf('/') + 1;
  // The digit in the ending `.bz2` numbers nothing.
  const texts = escaped.slice(nameAt).split(/(?<!\.bz(?=2$))\d+/i);
  const ending = texts.pop() ?? '';
  return `/${escaped.slice(0, nameAt)}${texts.join('[0-9]*')}*[0-9]${ending}`;
}

export class FeedRules {
  private readonly rules: (FeedRule & { matches: (file: string) => boolean })[];
  /** The feeds that exist even without a file. */
  readonly declared: Set<string>;

  constructor(rules: FeedRule[]) {
    this.rules = rules.map((rule) => ({ ...rule, matches: matcherOf([rule.match]) }));
    const said = rules.filter(({ feed }) => feed !== undefined);
    const last = new Map(said.map(({ match, feed }) => [match, feed]));
    this.declared = new Set([...last.keys()].filter((match) => last.get(match)));
  }

  /** A feed that is not declared exists only once it has enough files. */
  feedOf(file: string): { name: string; pattern: string } | undefined {
    const rule = this.rules.findLast(({ feed, matches }) => feed !== undefined && matches(file));
    if (rule) return rule.feed ? { name: rule.match, pattern: rule.match } : undefined;
    const name = feedPatternOf(file);
    return name === undefined ? undefined : { name, pattern: numberedPatternOf(file) };
  }

  /** Those of one of its files. Before it has one, its name stands in. */
  optionsOf(name: string, file = name): FeedOptions {
    const rules = this.rules.filter(({ match, matches }) => match === name || matches(file));
    const last = <Name extends keyof FeedRule>(setting: Name): FeedRule[Name] | undefined =>
      rules.findLast((rule) => rule[setting] !== undefined)?.[setting];
    const every = last('expectEvery');
    const merging = {
      key: last('key'),
      merge: last('merge'),
      keepApart: last('keepApart') ?? [],
      hold: last('hold') ?? false,
    };
    const hasDataset = wantsDataset({ dataset: last('dataset'), redact: last('redact') ?? false });
    return {
      ignore: last('driftIgnore') ?? [],
      timezone: last('timezone') ?? 'UTC',
      expectEverySeconds: every === undefined ? undefined : secondsOf(every),
      merging: hasDataset ? merging : undefined,
    };
  }
}

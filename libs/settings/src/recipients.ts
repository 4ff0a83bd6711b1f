import { DESTINATIONS, type DestinationName } from '@csvmill/destinations';
import type { Settings } from './schema.js';
import { UsageError } from './usage-error.js';

export interface Recipient {
  setting: DestinationName;
  /** A secret: it is neither stored nor logged. */
  address: string;
  /** Where the settings first name it, such as `files[2].alertEmail[0]`. Safe to log. */
  place: string;
  /** The patterns of the files whose feeds it gets alerts of, or every feed. */
  patterns: string[] | 'all';
}

/** Each recipient once, however often the settings name it. Refuses one that lacks a setting. */
export function recipientsOf(settings: Settings): Recipient[] {
  const layers = [
    { values: settings, path: '', match: undefined },
    ...settings.files.map((rule, at) => ({
      values: rule,
      path: `files[${at}].`,
      match: rule.match,
    })),
  ];
  const recipients = new Map<string, Recipient>();
  for (const { values, path, match } of layers) {
    for (const setting of Object.keys(DESTINATIONS) as DestinationName[]) {
      values[setting]?.forEach((address, at) => {
        const [key, place] = [`${setting} ${address}`, `${path}${setting}[${at}]`];
        const problem = DESTINATIONS[setting].problemWith?.(settings);
        if (problem) throw new UsageError(`${place}: ${problem}`);
        const recipient: Recipient = recipients.get(key) ?? {
          setting,
          address,
          place,
          patterns: [],
        };
        if (match === undefined) recipient.patterns = 'all';
        else if (recipient.patterns !== 'all') recipient.patterns.push(match);
        recipients.set(key, recipient);
      });
    }
  }
  return [...recipients.values()];
}

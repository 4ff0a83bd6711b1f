/** More names than this make a message hard to read. */
const MAX_LISTED = 8;
/** Names from files can have any length, and Slack cuts a message at 40,000 characters. */
const MAX_LINE_LENGTH = 1000;

/** A line break in a name must not start what looks like another line of ours. */
export function oneLine(text: string): string {
  const line = text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}

export function listed(items: string[], separator = ', '): string {
  const shown = items.slice(0, MAX_LISTED).join(separator);
  return items.length > MAX_LISTED ? `${shown} and ${items.length - MAX_LISTED} more` : shown;
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const percent = (share: number): string => `${+(100 * share).toFixed(1)}%`;

/** With enough digits to show a difference of `width`. */
export function rounded(value: number, width: number): string {
  const extraDigits = Math.floor(Math.log10(Math.abs(value) / width)) || 0;
  return String(+value.toPrecision(3 + Math.min(12, Math.max(0, extraDigits))));
}

// Lines of a delivery's file, as a note names them.

/** The sender needs a place to start looking, not every line. */
const MAX_STRETCHES = 4;

/** Such as `7`, `2 to 25` or `2, 5, 8, 11 and 20 more`. */
export type Lines = string;

/** Of ascending lines. `hasMore` if they are only some of those meant. */
export function linesText(lines: number[], hasMore = false): Lines | undefined {
  const stretches: string[] = [];
  let at = 0;
  while (at < lines.length && stretches.length < MAX_STRETCHES) {
    const from = lines[at];
    while (lines[at + 1] === lines[at] + 1) at++;
    const to = lines[at++];
    stretches.push(from === to ? String(from) : `${from} to ${to}`);
  }
  if (stretches.length === 0) return undefined;
  const rest = hasMore ? ' and more' : at < lines.length ? ` and ${lines.length - at} more` : '';
  return stretches.join(', ') + rest;
}

/** Such as `line 7` or `lines 2 to 25`. */
export function onLines(lines?: Lines | number | null): string | undefined {
  if (!lines) return undefined;
  return `${/\D/.test(String(lines)) ? 'lines' : 'line'} ${lines}`;
}

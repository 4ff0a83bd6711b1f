// Splits the lines of a preamble that declare something about the columns.

/** Declarations are short, and this bounds the work of the patterns on a line that is not. */
const MAX_LINE_LENGTH = 4000;
const KEY_AND_LIST = /^([\p{L}_ -]{1,30}?)\s*[:=\t]\s*(.+)$|^([\p{L}_]{1,30})[ ,;]\s*(.+)$/u;
const LIST_DELIMITERS = [
  /\s*,\s*/,
  /\s*;\s*/,
  /\s*\t\s*/,
  /\s*\|\s*/,
  /\s{2,}/,
  /(?<=")\s+(?=")/,
  /\s+(?![([])/,
];

export function withoutRemarkMark(line: string): string {
  return line
    .slice(0, MAX_LINE_LENGTH)
    .replace(/^[\s#%!*;/~@$"]+/, '')
    .replace(/[\s,;]+$/, '');
}

/** Each way to split the lists that follow such a key, as in `fields=date,depth`. The last line comes first. */
export function listedIn(lines: string[], key: RegExp): string[][] {
  return lines.toReversed().flatMap((line) => {
    const [name = '', list = ''] = KEY_AND_LIST.exec(line)?.slice(1).filter(Boolean) ?? [];
    if (!key.test(name)) return [];
    return LIST_DELIMITERS.map((delimiter) =>
      list.split(delimiter).map((item) => item.replace(/^["']|["']$/g, '')),
    );
  });
}

import { cutToBytes } from '../../store/layout.js';

/** Leaves room for folders and prefixes within the 260 characters of a path on Windows. */
const MAX_FILE_NAME_BYTES = 80;

/** Gives a repeated name the first ending `_2`, `_3`, … that no other name has. */
function unique(names: string[], keyOf: (name: string) => string): string[] {
  const taken = new Set(names.map(keyOf));
  const lastEnding = new Map<string, number>();
  return names.map((name) => {
    let ending = lastEnding.get(keyOf(name));
    if (ending === undefined) {
      lastEnding.set(keyOf(name), 1);
      return name;
    }
    do ending++;
    while (taken.has(keyOf(`${name}_${ending}`)));
    lastEnding.set(keyOf(name), ending);
    taken.add(keyOf(`${name}_${ending}`));
    return `${name}_${ending}`;
  });
}

export function columnNames(found: string[]): string[] {
  const names = found.map(
    (name, column) =>
      name
        .trim()
        .replace(/^="([^"]*)"$/, '$1')
        .replace(/(?<!\s)[^\S\r\n]*[\r\n]\s*/g, ' ') || `column_${column + 1}`,
  );
  return unique(names, (name) => name);
}

/** Names that every file system accepts and keeps apart, even if it ignores case or Unicode form. */
export function fileNames(names: string[]): string[] {
  const safe = names.map((name) => {
    const plain = name
      .normalize('NFC')
      .replace(/[^\p{L}\p{M}\p{N}_-]+/gu, ' ')
      .replace(/^[ -]+/, '')
      .trim();
    return cutToBytes(plain.replaceAll(' ', '_'), MAX_FILE_NAME_BYTES) || 'field';
  });
  return unique(safe, (name) => name.normalize('NFKC').toUpperCase().toLowerCase());
}

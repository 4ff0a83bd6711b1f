/**
 * The name of the feed that files differing from this one only in digits would make: its path, with `*` for each run of
 * digits in the last part. Undefined if that part has no digit.
 */
export function feedPatternOf(file: string): string | undefined {
  const nameAt = file.lastIndexOf('/') + 1;
  // The digit in the ending `.bz2` numbers nothing.
  const [, stem = '', ending = ''] = /^(.*?)(\.bz2)?$/is.exec(file.slice(nameAt)) ?? [];
  if (!/\d/.test(stem)) return undefined;
  return file.slice(0, nameAt) + stem.replace(/\d+/g, '*') + ending;
}

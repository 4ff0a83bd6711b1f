import fc from 'fast-check';
import { expect, it } from 'vitest';
import { escapeLine } from '../../store/stored-columns.js';
import { Dictionary, MAX_ENTRIES } from './dictionary.js';

const chunkOf = (texts: string[]) =>
  Buffer.from(texts.map((text) => `${escapeLine(text)}\n`).join(''));

it('codes any texts as a Map does, while another dictionary is in use', () => {
  // Texts that share a start, and end on either side of each 16 bytes that the kernel reads.
  const text = fc
    .tuple(fc.nat(40), fc.constantFrom('', 'a', 'b', 'é', '\n', '\0', 'NaN'))
    .map(([length, end]) => 'a'.repeat(length) + end);
  const chunks = fc.array(fc.array(text, { maxLength: 80, size: 'max' }), { maxLength: 5 });
  const property = fc.property(chunks, (all) => {
    const rows = all.flat();
    const [dictionary, other] = [new Dictionary(), new Dictionary()];
    const codes = new Uint16Array(rows.length);
    for (const texts of all) {
      expect(dictionary.add(chunkOf(texts), codes)).toBe(true);
      other.add(chunkOf(texts.map((one) => `other ${one}`)));
    }
    const distinct = [...new Set(rows)];
    expect([...codes]).toEqual(rows.map((one) => distinct.indexOf(one)));
    expect(dictionary.lines).toEqual(chunkOf(distinct));
    expect(['', 'NaN'].map((gap) => dictionary.find(gap))).toEqual(
      ['', 'NaN'].map((gap) => distinct.indexOf(gap)),
    );
    distinct.forEach((one, code) => {
      expect(dictionary.textOf(code)).toBe(one);
      expect(dictionary.firstRowOf(code)).toBe(rows.indexOf(one));
      expect(dictionary.countOf(code)).toBe(rows.filter((row) => row === one).length);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it('takes as many texts as there are codes, and no more', () => {
  const dictionary = new Dictionary();
  const texts = Array.from({ length: MAX_ENTRIES }, (_, i) => `id-${i}`);
  expect([dictionary.add(chunkOf(texts)), dictionary.add(chunkOf(texts))]).toEqual([true, true]);
  expect([dictionary.size, dictionary.countOf(MAX_ENTRIES - 1)]).toEqual([MAX_ENTRIES, 2]);
  expect(dictionary.add(chunkOf(['one more']))).toBe(false);
});

it('refuses more than 16 MB of text', () => {
  const dictionary = new Dictionary();
  const long = (letter: string) => chunkOf([letter.repeat(9 << 20)]);
  expect([long('a'), long('a'), long('b')].map((chunk) => dictionary.add(chunk))).toEqual([
    true,
    true,
    false,
  ]);
});

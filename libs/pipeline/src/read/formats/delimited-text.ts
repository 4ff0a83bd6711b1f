// Delimited text in any encoding. One pass checks or decodes it; a second is needed only if text
// that was expected to be UTF-8 is not. A file in UTF-8 is used in place where that is allowed.
import { closeSync, openSync, rmSync } from 'node:fs';
import type { FileSettings } from '@csvmill/settings';
import type { DetectedSetting, Warning } from '../../core/profile/table.js';
import { writeFully } from '../../store/workspace.js';
import type { Decoder } from '../encoding/decoders.js';
import { markedEncoding, unmarkedWideEncoding, Utf8Check } from '../encoding/unicode.js';
import type { ByteSource, FormatContext, TableReader, TextTable } from './input-format.js';
import { QuoteFinder } from './quote-offsets.js';
import { refuseKnownFormats, refuseOtherText } from './unsupported-formats.js';
import { wholeLines } from './whole-lines.js';

/** Goes once through the source, and writes a copy unless its file can be used as it is. */
async function readAsUtf8(
  source: ByteSource,
  context: FormatContext,
  how: { decoder?: Decoder; check?: Utf8Check },
): Promise<Omit<TextTable, 'encoding' | 'warnings'>> {
  const { check } = how;
  const decoder = context.growing ? wholeLines(how.decoder) : how.decoder;
  const inPlace = decoder ? undefined : source.file;
  const path = inPlace?.path ?? context.copyPath();
  const copy = inPlace ? undefined : openSync(path, 'w');
  const quotes = new QuoteFinder();
  let size = 0;
  const take = (chunk: Buffer): void => {
    check?.see(chunk);
    quotes.see(chunk);
    size += chunk.length;
    if (copy !== undefined && check?.broken !== true) writeFully(copy, chunk);
  };
  try {
    for await (const chunk of source.chunks()) take(decoder ? decoder.write(chunk) : chunk);
    if (decoder) take(decoder.end());
  } finally {
    if (copy !== undefined) closeSync(copy);
  }
  const { name, compression = null } = source;
  return { name, compression, text: { ...inPlace, path, size }, quoteOffsets: quotes.offsets };
}

/** The encoding that the settings or the first bytes give. */
function statedEncoding(head: Buffer, settings: FileSettings): DetectedSetting | undefined {
  const [name, reason = ''] =
    [
      [settings.encoding, 'as set'],
      [markedEncoding(head), 'the file begins with its byte-order mark'],
      [unmarkedWideEncoding(head), 'the zero bytes fall in its pattern'],
    ].find(([encoding]) => encoding !== undefined) ?? [];
  const value = name?.toLowerCase().replace(/^utf-?8(-sig)?$/, 'utf-8');
  return value === undefined ? undefined : { setting: 'encoding', value, reason };
}

/** For text that turned out not to be UTF-8 throughout. */
async function otherEncoding(
  check: Utf8Check,
  stated: boolean,
): Promise<{ decoder: Decoder; encoding: DetectedSetting; warning: Warning }> {
  const { decoderFor, mixedDecoder } = await import('../encoding/decoders.js');
  // Real UTF-8 sequences hardly arise by chance, so a third of the sample is enough to mean a mix.
  if (stated || check.utf8Bytes > check.otherBytes / 2) {
    const message =
      'The file is UTF-8 with some bytes that are not, and those were read as Windows-1252. If letters look wrong, name the encoding with --encoding.';
    const encoding = { setting: 'encoding', value: 'utf-8', reason: 'most of the text is' };
    return { decoder: mixedDecoder(), encoding, warning: { code: 'mixed-encoding', message } };
  }
  const { guessCodePage } = await import('../encoding/code-pages.js');
  const value = await guessCodePage(check.otherLines);
  const message = `The file is not Unicode, and was read as ${value}. If letters look wrong, name the encoding with --encoding.`;
  const encoding = {
    setting: 'encoding',
    value,
    reason: 'it is not UTF-8, and its words read best so',
  };
  return { decoder: decoderFor(value), encoding, warning: { code: 'encoding-guessed', message } };
}

export const readDelimitedText: TableReader = async (source, context) => {
  const { head } = source;
  refuseKnownFormats(head);
  const stated = statedEncoding(head, context.settings);
  const decoderOf =
    stated && stated.value !== 'utf-8'
      ? (await import('../encoding/decoders.js')).decoderFor
      : undefined;
  const decoder = (): Decoder | undefined => decoderOf?.(stated?.value ?? '');
  refuseOtherText(decoder()?.write(head) ?? head);

  const check = decoderOf ? undefined : new Utf8Check();
  const first = await readAsUtf8(source, context, { decoder: decoder(), check });
  if (!check || check.valid) {
    const utf8 = { setting: 'encoding', value: 'utf-8', reason: 'every byte fits it' };
    return [{ ...first, encoding: stated ?? utf8, warnings: [] }];
  }
  if (!first.text.identity) rmSync(first.text.path);
  const other = await otherEncoding(check, stated !== undefined);
  const second = await readAsUtf8(source, context, { decoder: other.decoder });
  return [{ ...second, encoding: other.encoding, warnings: [other.warning] }];
};

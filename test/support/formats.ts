import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSettings, settingsFor } from '@csvmill/settings';
import { INPUT_FORMATS } from '../../libs/pipeline/src/read/formats/formats.js';
import { temporaryFolder } from './folder.js';

async function bytesOf(source) {
  const chunks: Buffer[] = [];
  for await (const chunk of source.chunks()) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

/** Has the input formats alone read some bytes. Gives each table's text, by its name. */
export async function readByFormat(bytes: Buffer, { growing = false, ...options } = {}) {
  const folder = temporaryFolder();
  const passedOver: Record<string, { reason: string; code?: string }> = {};
  let copies = 0;
  const context = {
    settings: settingsFor(checkSettings(options), 'data'),
    growing,
    copyPath: () => join(folder, String(copies++)),
    onProgress: () => Promise.resolve(),
    passOver: (name, reason, code?) => void (passedOver[name] = { reason, code }),
    async readNested(nested) {
      const source = { ...nested, head: await bytesOf(nested) };
      const [format] = INPUT_FORMATS.filter((each) => each.recognises(source));
      return (await format.load())(source, context);
    },
  };
  const tables = await context.readNested({ name: 'data', chunks: () => [bytes] });
  const texts: Record<string, string> = Object.fromEntries(
    tables.map(({ name, text }) => [name, readFileSync(text.path, 'utf8')]),
  );
  return { texts, passedOver };
}

import { join } from 'node:path';
import { checkSettings, settingsFor } from '@csvmill/settings';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../../../../../test/support/folder.js';
import { INPUT_FORMATS } from '../../read/formats/formats.js';
import { readProfile } from '../../store/stored-table.js';
import { analyseFile } from '../local/analyse-file.js';
import { ThreadPool } from '../threads/thread-pool.js';

it('picks the largest sheet, passes over prose, and survives a sheet that fails while it is read', async () => {
  const rows = (count: number) => `a,b\n${'1,2\n'.repeat(count)}`;
  const sheets = {
    Intro:
      'These figures were measured at the weir\nThey have not been corrected for drift\nAsk the lab about any gaps\nThe next report is due in June\n',
    Small: rows(3),
    Broken: `${rows(9000)}1,${'2'.repeat(300)}\n${rows(9000)}`,
    Large: rows(20),
  };
  INPUT_FORMATS.unshift({
    extensions: ['toy'],
    recognises: ({ head }) => head.toString() === 'TOY',
    load: () => async (_, context) => {
      const tables = [];
      for (const [name, text] of Object.entries(sheets))
        tables.push(...(await context.readNested({ name, chunks: () => [Buffer.from(text)] })));
      return tables;
    },
  });
  onTestFinished(() => void INPUT_FORMATS.shift());
  const folder = temporaryFolder({ 'a.toy': 'TOY' });
  const progress: number[] = [];
  await analyseFile({
    input: join(folder, 'a.toy'),
    destination: join(folder, 'out'),
    settings: settingsFor(checkSettings({ maxRecordBytes: 200, partBytes: 30_000 }), 'a.toy'),
    threads: new ThreadPool(1),
    fsync: false,
    onProgress: ({ done }) => progress.push(Number(done.toFixed(6))),
  });
  expect(readProfile(join(folder, 'out'))).toMatchObject({
    tables: [
      { name: 'Small', folder: 'tables/Small' },
      { name: 'Large', folder: '.' },
    ],
    passedOver: [
      { name: 'Intro', reason: 'it is prose' },
      { name: 'Broken', code: 'record-too-long' },
    ],
  });
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
});

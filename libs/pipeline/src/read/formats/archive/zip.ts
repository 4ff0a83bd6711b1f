// A zip file is a workbook, another Office document, or an archive. Its members' names tell which.
import { statSync } from 'node:fs';
import type { TableReader } from '../input-format.js';
import { Nesting } from '../nesting.js';
import { stillBeingWritten } from '../unpack-errors.js';
import { isOfficeZip } from '../workbook/recognise.js';
import { openZip } from '../zip-file.js';
import { readMembers } from './read-members.js';

export const readZip: TableReader = async (source, context) => {
  if (context.growing) throw stillBeingWritten();
  const path = await context.fileOf(source);
  const zip = await openZip(path, context.settings);
  try {
    const nesting = Nesting.of(source, context.settings);
    const unpacked = zip.members.reduce((sum, { size }) => sum + size, 0);
    nesting.count(statSync(path).size, unpacked);
    const names = zip.members.map(({ name }) => name);
    if (isOfficeZip(names)) {
      const { readWorkbookZip } = await import('../workbook/workbook-zip.js');
      return await readWorkbookZip(source, context);
    }
    return await readMembers(source, zip.members, nesting, context);
  } finally {
    zip.close();
  }
};

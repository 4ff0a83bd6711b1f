// A zip file is a workbook, another Office document, or an archive. Its members' names tell which.
import type { TableReader } from '../input-format.js';
import { Nesting } from '../nesting.js';
import { wholeFileOf } from '../whole-file.js';
import { isOfficeZip } from '../workbook/recognise.js';
import { openZip } from '../zip-file.js';
import { readMembers } from './read-members.js';

export const readZip: TableReader = async (source, context) => {
  const { path, size } = await wholeFileOf(source, context);
  const zip = await openZip(path, context.settings);
  try {
    const nesting = Nesting.of(source, context.settings);
    const unpacked = zip.members.reduce((sum, member) => sum + member.size, 0);
    nesting.count(size, unpacked);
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

// Workbooks that are zip files: .xlsx, .xlsm, .xlsb and .ods.
import { statSync } from 'node:fs';
import { InputError } from '../../../core/errors.js';
import type { TableReader } from '../input-format.js';
import { stillBeingWritten } from '../unpack-errors.js';
import { openZip, type ZipFile } from '../zip-file.js';
import { readOds } from './ods.js';
import { damagedWorkbook } from './sheet/workbook-errors.js';
import { Workbook } from './sheet/workbook.js';
import { PackageParts } from './xlsx/package-parts.js';
import { readXlsx } from './xlsx/read-xlsx.js';

export const readWorkbookZip: TableReader = async (source, context) => {
  if (context.growing) throw stillBeingWritten();
  const path = await context.fileOf(source);
  const workbook = new Workbook(source, context, statSync(path).size);
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(path, context.settings);
    const parts = new PackageParts(zip.members);
    const main = await parts.mainPart();
    if (!main) await readOds(zip.members, workbook);
    else if (/\.bin$/i.test(main.name)) (await import('./xls.js')).readWithSheetJs(path, workbook);
    else await readXlsx(main, parts, workbook);
  } catch (error) {
    const isDamagedZip = error instanceof InputError && /^damaged-(?!workbook)/.test(error.code);
    throw isDamagedZip ? damagedWorkbook('its zip data cannot be unpacked') : error;
  } finally {
    zip?.close();
  }
  return workbook.render();
};

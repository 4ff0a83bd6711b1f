// Workbooks that are zip files: .xlsx, .xlsm, .xlsb and .ods.
import { InputError } from '../../../core/errors.js';
import type { TableReader } from '../input-format.js';
import { wholeFileOf } from '../whole-file.js';
import { openZip, type ZipFile } from '../zip-file.js';
import { readOds } from './ods.js';
import { damagedWorkbook } from './sheet/workbook-errors.js';
import { Workbook } from './sheet/workbook.js';
import { PackageParts } from './xlsx/package-parts.js';
import { readXlsx } from './xlsx/read-xlsx.js';

export const readWorkbookZip: TableReader = async (source, context) => {
  const file = await wholeFileOf(source, context);
  const workbook = new Workbook(source, context, file.size);
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(file.path, context.settings);
    const parts = new PackageParts(zip.members);
    const main = await parts.mainPart();
    if (!main) await readOds(zip.members, workbook);
    else if (/\.bin$/i.test(main.name)) (await import('./xls.js')).readWithSheetJs(file, workbook);
    else await readXlsx(main, parts, workbook);
  } catch (error) {
    const isDamagedZip = error instanceof InputError && /^damaged-(?!workbook)/.test(error.code);
    throw isDamagedZip ? damagedWorkbook('its zip data cannot be unpacked') : error;
  } finally {
    zip?.close();
  }
  return workbook.render();
};

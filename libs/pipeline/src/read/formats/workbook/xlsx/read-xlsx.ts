// Streams the sheets of an Office Open XML workbook, transitional or strict.
// SheetJS would hold every cell as an object; xlsx.test.ts compares the two readers.
import type { ZipMember } from '../../zip-file.js';
import { isTrue, readXml, withoutPrefixes, type Attributes } from '../sheet/read-xml.js';
import { damagedWorkbook, notAWorkbook } from '../sheet/workbook-errors.js';
import type { Workbook } from '../sheet/workbook.js';
import type { PackageParts } from './package-parts.js';
import { readSharedStrings, unescaped } from './strings.js';
import { readStyles } from './styles.js';
import { WorksheetHandler, type SharedParts } from './worksheet.js';

interface Listing extends Pick<SharedParts, 'is1904' | 'recalculates'> {
  sheets: Attributes[];
}

async function readListing(main: ZipMember): Promise<Listing> {
  const listing: Listing = { sheets: [], is1904: false, recalculates: false };
  let root: string | undefined;
  await readXml(main, {
    open(name, attributes) {
      if ((root ??= name) !== 'workbook') throw notAWorkbook();
      if (name === 'sheet') listing.sheets.push(withoutPrefixes(attributes));
      else if (name === 'workbookPr') listing.is1904 ||= isTrue(attributes.date1904);
      else if (name === 'calcPr') listing.recalculates = isTrue(attributes.fullCalcOnLoad);
    },
  });
  return listing;
}

/** `main` is the part that lists the sheets. */
export async function readXlsx(
  main: ZipMember,
  parts: PackageParts,
  workbook: Workbook,
): Promise<void> {
  const { sheets: listed, ...properties } = await readListing(main);
  const relations = await parts.relationsOf(main.name);
  if (!relations) throw damagedWorkbook('its list of parts is missing');
  // Some writers leave these two out of the list. Without its styles, a date would be a number.
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (wanted) =>
      relations.find(({ type }) => type === wanted)?.part ?? parts.find(`${wanted}.xml`, main.name),
  );
  const shared: SharedParts = {
    strings: strings ? await readSharedStrings(strings) : [],
    formats: styles ? await readStyles(styles) : [],
    ...properties,
  };
  const byId = new Map(relations.map((relation) => [relation.id, relation]));
  const readParts = new Set<ZipMember>();
  for (const { name = '', id = '', state = 'visible' } of listed) {
    const sheet = workbook.addSheet(unescaped(name));
    const { type = 'worksheet', part } = byId.get(id) ?? {};
    // Charts, dialogs and macros are sheets too, and have no cells with data.
    if (type !== 'worksheet' || id === '') continue;
    // A part that served many sheets would get round the limit on unpacked size.
    if (!part || readParts.has(part)) throw damagedWorkbook('a sheet is missing');
    readParts.add(part);
    sheet.notes.isHidden = state !== 'visible';
    await readXml(part, new WorksheetHandler(sheet, shared));
  }
}

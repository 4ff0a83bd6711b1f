// Writes workbooks part by part, so that a test can give them any form that a real writer does.
import { crc32, deflateRawSync } from 'node:zlib';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';

/** A format is a code or a built-in number. `xml` is all of a cell after its reference. */
export type TestCell =
  string | number | boolean | null | { value: number; format: string | number } | { xml: string };

export interface WorkbookOptions {
  is1904?: boolean;
  merges?: string[];
  /** Changes the text of each part. */
  edit?(xml: string): string;
  /** Changes the name of each part. */
  rename?(name: string): string;
}

export function zipOf(members: Record<string, string | Buffer>) {
  const [bodies, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [path, text] of Object.entries(members)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data, { level: 1 });
    const fields = Buffer.alloc(26);
    fields.writeUInt16LE(20, 0);
    fields.writeUInt16LE(8, 4);
    [crc32(data), packed.length, data.length, name.length].forEach((value, at) =>
      fields.writeUInt32LE(value, 10 + 4 * at),
    );
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    bodies.push(Buffer.from('PK\x03\x04'), fields, name, packed);
    directory.push(Buffer.from('PK\x01\x02\x14\0'), fields, place, name);
    offset += 30 + name.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  for (const at of [8, 10]) end.writeUInt16LE(Object.keys(members).length, at);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, ...directory, end]);
}

const escaped = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

function indexIn<Key>(known: Map<Key, number>, key: Key) {
  if (!known.has(key)) known.set(key, known.size);
  return known.get(key);
}

/** One sheet of up to 26 columns. It always states its size as A1, and leaves out empty rows. */
export function xlsx(rows: TestCell[][], options: WorkbookOptions = {}) {
  const { is1904 = false, merges = [], edit = (xml) => xml, rename = (name) => name } = options;
  const strings = new Map<string, number>();
  const formats = new Map<string | number, number>([[0, 0]]);
  const content = (cell: NonNullable<TestCell>) => {
    if (typeof cell === 'string') return ` t="s"><v>${indexIn(strings, cell)}</v>`;
    if (typeof cell === 'boolean') return ` t="b"><v>${Number(cell)}</v>`;
    if (typeof cell === 'number') return `><v>${cell}</v>`;
    return 'xml' in cell ? cell.xml : ` s="${indexIn(formats, cell.format)}"><v>${cell.value}</v>`;
  };
  const data = rows.map((cells, at) => {
    const written = cells.map((cell, column) =>
      cell === null
        ? ''
        : `<c r="${String.fromCharCode(65 + column)}${at + 1}"${content(cell)}</c>`,
    );
    return cells.length > 0 ? `<row r="${at + 1}">${written.join('')}</row>` : '';
  });
  const styles = [...formats.keys()].map((code, at) => ({
    code,
    id: typeof code === 'number' ? code : 164 + at,
  }));
  const codes = styles.map(({ code, id }) =>
    typeof code === 'string' ? `<numFmt numFmtId="${id}" formatCode="${escaped(code)}"/>` : '',
  );
  const relation = (type: string, target: string) =>
    `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const relations = (...list: string[]) =>
    `<Relationships xmlns="${PACKAGE}/relationships">${list.join('')}</Relationships>`;
  const override = (part: string, type: string) =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const parts = {
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types">${override('workbook', 'sheet.main')}${override('worksheets/sheet1', 'worksheet')}${override('styles', 'styles')}${override('sharedStrings', 'sharedStrings')}</Types>`,
    '_rels/.rels': relations(relation('officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(is1904)}"/><sheets><sheet name="Data" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      relation('worksheet', 'worksheets/sheet1.xml'),
      relation('styles', '/xl/styles.xml'),
      relation('sharedStrings', 'sharedStrings.xml'),
    ),
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.map(({ id }) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst xmlns="${MAIN}">${[...strings.keys()].map((text) => `<si><t xml:space="preserve">${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/worksheets/sheet1.xml': `<worksheet xmlns="${MAIN}"><dimension ref="A1"/><sheetData>${data.join('')}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells></worksheet>`,
  };
  return zipOf(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [rename(name), edit(xml)])),
  );
}

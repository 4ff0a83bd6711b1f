// The formats that SheetJS reads for us, whole and in memory: Excel 5 to 2003 (.xls), the XML
// spreadsheet of Excel 2003, and the binary workbook (.xlsb).
import { readFileSync } from 'node:fs';
import * as XLSX from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel';
import { InputError } from '../../../core/errors.js';
import { formatBytes } from '../../../core/text/numbers.js';
import type { TableReader } from '../input-format.js';
import { wholeFileOf, type WholeFile } from '../whole-file.js';
import { isCompoundFile } from './recognise.js';
import { booleanCell, isoCell, numberCell, textCell, type Cell } from './sheet/cell.js';
import { errorOfFormula, shownError } from './sheet/error-cells.js';
import { kindOfFormat, type FormatKind } from './sheet/number-format.js';
import type { Row, Sheet } from './sheet/sheet.js';
import {
  damagedWorkbook,
  encryptedWorkbook,
  notAWorkbook,
  workbookTooLarge,
} from './sheet/workbook-errors.js';
import { Workbook } from './sheet/workbook.js';

/** SheetJS needs ten times a file's size in memory, or more. */
const MAX_FILE_BYTES = 200e6;
const ERROR_VALUES: Partial<Record<number, string>> = {
  0x00: '#NULL!',
  0x07: '#DIV/0!',
  0x0f: '#VALUE!',
  0x17: '#REF!',
  0x1d: '#NAME?',
  0x24: '#NUM!',
  0x2a: '#N/A',
  0x2b: '#GETTING_DATA',
};

XLSX.set_cptable(codePages);

/** SheetJS gives the sheets that it finds in a file that is cut short, without an error. */
function checkCompoundFile(bytes: Buffer): void {
  const library = XLSX.CFB as {
    parse(bytes: Buffer): { FileIndex: { name: string; size: number; content?: Uint8Array }[] };
  };
  const streams = library.parse(bytes).FileIndex;
  if (streams.some(({ name }) => name === 'EncryptedPackage')) throw encryptedWorkbook();
  const book = streams.find(({ name }) => /^(?:work)?book$/i.test(name));
  if (!book && streams.length > 1) throw notAWorkbook();
  if (!book || (book.content?.length ?? 0) < book.size) throw damagedWorkbook('it ends early');
}

function parse(bytes: Buffer, check?: (bytes: Buffer) => void): XLSX.WorkBook {
  try {
    check?.(bytes);
    // Hidden rows are read only with `cellStyles`.
    return XLSX.read(bytes, {
      dense: true,
      nodim: true,
      cellNF: true,
      cellStyles: true,
      cellText: false,
      cellHTML: false,
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw /password|encrypt/i.test(String(error))
      ? encryptedWorkbook()
      : damagedWorkbook('its records cannot be read');
  }
}

function checkXml(bytes: Buffer): void {
  // Wide enough for the closing tag in UTF-16, and for blank lines after it.
  const ending = bytes.subarray(-4096).toString('latin1').replaceAll('\0', '');
  if (!/<\/(?:\w+:)?Workbook\s*>/.test(ending)) throw damagedWorkbook('it ends early');
}

function copySheet(from: XLSX.WorkSheet, sheet: Sheet, is1904: boolean): void {
  const kinds = new Map<string, FormatKind>();
  const cellOf = (
    { t: type, v: value, z: format = '', f: formula, w: shown }: XLSX.CellObject,
    row: number,
  ): Cell | undefined => {
    const error = errorOfFormula(formula);
    if (error) return error;
    if (type === 'e') return shownError(ERROR_VALUES[Number(value)] ?? shown ?? '');
    if (value === undefined || type === 'z' || Number.isNaN(value)) {
      if (formula) sheet.notes.formulasWithoutResult.add(row);
      return undefined;
    }
    if (typeof value === 'boolean') return booleanCell(value);
    if (typeof value === 'string') return textCell(value);
    if (value instanceof Date) return isoCell(value.toISOString().slice(0, -1));
    const code = String(format);
    if (!kinds.has(code)) kinds.set(code, kindOfFormat(code));
    return numberCell(value, kinds.get(code), is1904);
  };
  // `forEach` passes over the holes that absent rows and cells leave.
  (from['!data'] as XLSX.CellObject[][] | undefined)?.forEach((cells, at) => {
    const isHidden = from['!rows']?.at(at)?.hidden;
    const row: Row = new Map();
    cells.forEach((cell, column) => row.set(column, cellOf(cell, at + 1)));
    sheet.addRow(at + 1, row, isHidden);
  });
  from['!cols']?.forEach(({ hidden }, column) => hidden && sheet.hideColumns(column, column));
  for (const { s: start, e: end } of from['!merges'] ?? [])
    sheet.merges.push({ top: start.r + 1, bottom: end.r + 1, left: start.c, right: end.c });
}

export function readWithSheetJs(
  { path, size }: WholeFile,
  workbook: Workbook,
  check?: (bytes: Buffer) => void,
): void {
  if (size > MAX_FILE_BYTES) {
    throw workbookTooLarge(
      `A workbook in this format is read only up to ${formatBytes(MAX_FILE_BYTES)}.`,
      'Save it as .xlsx or as CSV.',
    );
  }
  const { SheetNames, Sheets, Workbook: properties } = parse(readFileSync(path), check);
  SheetNames.forEach((name, index) => {
    if (!Object.hasOwn(Sheets, name)) throw damagedWorkbook('a sheet is missing');
    const sheet = workbook.addSheet(name);
    sheet.notes.isHidden = Boolean(properties?.Sheets?.at(index)?.Hidden);
    // A chart's sheet holds a copy of the values that it shows.
    if (Sheets[name]['!type'] !== 'chart')
      copySheet(Sheets[name], sheet, Boolean(properties?.WBProps?.date1904));
  });
}

export const readXls: TableReader = async (source, context) => {
  const file = await wholeFileOf(source, context);
  const workbook = new Workbook(source, context, file.size);
  readWithSheetJs(file, workbook, isCompoundFile(source) ? checkCompoundFile : checkXml);
  return workbook.render();
};

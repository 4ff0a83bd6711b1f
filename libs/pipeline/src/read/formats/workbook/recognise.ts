// Tells workbooks by their bytes. It is loaded for every input, so it imports no reader.
/* eslint-disable no-control-regex -- signatures are made of such bytes */
import type { ByteSource } from '../input-format.js';

/** A zip's first member has its name at byte 30. Spreadsheet programs begin with one of these. */
const WORKBOOK_ZIP =
  /^PK\x03\x04.{26}(?:\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/(?:workbook|worksheets|_rels|theme|styles|sharedStrings)|META-INF\/manifest\.xml|(?<=\x08\0..)mimetype)/s;
const COMPOUND_FILE = /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/;
const HTML =
  /^\s*(?:<\?xml[^>]*>\s*|<!--(?:(?!-->).)*-->\s*)*<(?:!doctype html|html|head|body|table|meta|(?:style|div)\b.*<table)[\s>]/is;
const SPREADSHEET_XML =
  /^\s*<.*<(?:\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/s;
/** Holds the root element of a document, also after a comment or in UTF-16. */
const OPENING_BYTES = 4096;

const opening = ({ head }: ByteSource): string => head.toString('latin1', 0, OPENING_BYTES);

/** Markup is ASCII, so without zeros and a byte-order mark it reads the same in any Unicode form. */
const markup = (source: ByteSource): string =>
  opening(source)
    .replaceAll('\0', '')
    .replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');

export const startsAsWorkbookZip = (source: ByteSource): boolean =>
  WORKBOOK_ZIP.test(opening(source));

/** Excel 97–2003, and any Excel workbook that is encrypted. */
export const isCompoundFile = (source: ByteSource): boolean => COMPOUND_FILE.test(opening(source));

export const isSpreadsheetXml = (source: ByteSource): boolean =>
  SPREADSHEET_XML.test(markup(source));

export const isHtml = (source: ByteSource): boolean => HTML.test(markup(source));

export const isUsualWorkbookPart = (name: string): boolean =>
  /^\/?xl\/workbook\d*\.(?:xml|bin)$/i.test(name);

/** Whether a zip with these members is a workbook or another office document, whichever member comes first. */
export function isOfficeZip(names: string[]): boolean {
  const isOpenDocument = names.includes('content.xml') && names.includes('META-INF/manifest.xml');
  const isOfficePart = (name: string): boolean =>
    /^\/?(?:\[Content_Types\]\.xml|_rels\/\.rels)$/i.test(name) || isUsualWorkbookPart(name);
  return isOpenDocument || names.some(isOfficePart);
}

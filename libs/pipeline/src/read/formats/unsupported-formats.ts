// Refuses files that no input format reads, and says what they are and what to do with them.
/* eslint-disable no-control-regex -- signatures are made of such bytes */
import { InputError } from '../../core/errors.js';

const UNPACK = 'Unpack it, and drop the files that it holds.';
const CONVERT = 'Export the table as CSV from the program that made it.';

/** Signatures are matched against the first bytes, read as one character each. */
const KINDS: [signature: RegExp, what: string, remedy: string][] = [
  [/^\x1f\x8b/, 'a gzip archive within a gzip archive or another compressed file', UNPACK],
  [/^(?:BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/, 'a file that was compressed twice', UNPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^Rar!\x1a/, 'a RAR archive', UNPACK],
  [/^%PDF-/, 'a PDF document', CONVERT],
  [/^SQLite format 3\0/, 'an SQLite database', CONVERT],
  [/^\x89HDF/, 'an HDF5 file', CONVERT],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image', CONVERT],
];
/** Signatures that are matched against the decoded text. */
const TEXT_KINDS: typeof KINDS = [
  [/^\s*<\?xml\s/, 'an XML document', CONVERT],
  [/^\{\\rtf/, 'an RTF document', 'Save it as plain text.'],
  [/^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:/, 'a JSON document', CONVERT],
];
/** About 8% of random bytes are such control characters; text has next to none. */
const MAX_CONTROL_SHARE = 0.02;

function refuse(what: string, remedy: string): never {
  throw new InputError('not-delimited-text', `This is ${what}, not delimited text.`, remedy);
}

function refuseKinds(kinds: typeof KINDS, head: string): void {
  for (const [signature, what, remedy] of kinds) if (signature.test(head)) refuse(what, remedy);
}

export function refuseKnownFormats(head: Buffer): void {
  refuseKinds(KINDS, head.toString('latin1', 0, 4096));
}

/** `head` is UTF-8. Padding (NUL, Ctrl-Z) and controls that serve as delimiters are allowed. */
export function refuseOtherText(head: Buffer): void {
  const text = head.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  refuseKinds(TEXT_KINDS, text.slice(0, 4096));
  const unpadded = text.replace(/\0{2,}|[\0\x1a]+$/g, '');
  const controls = unpadded.match(/[\0\x02-\x08\x0e-\x19]/g)?.length ?? 0;
  if (controls > 1 && controls > MAX_CONTROL_SHARE * unpadded.length) {
    refuse(
      'binary data',
      `${CONVERT} If it is text in an unusual encoding, name that with --encoding.`,
    );
  }
}

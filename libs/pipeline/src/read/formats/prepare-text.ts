// Opens an input, hashes it, and has its format turn it into UTF-8 text that can be read at any offset.
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { FileSettings } from '@csvmill/settings';
import { InputChangedError, InputError } from '../../core/errors.js';
import type { Table } from '../../core/profile/table.js';
import type { PassedOver } from '../../core/profile/tables.js';
import { INPUT_FORMATS } from './formats.js';
import { InputFile } from './input-file.js';
import { HEAD_BYTES, type ByteSource, type FormatContext, type TextTable } from './input-format.js';

export interface PreparedText extends TextTable {
  source: Table['source'];
  /** It is all the long rest of a text from some table on, so its middle may lie in any other. */
  beginsWithTable?: boolean;
}

export interface PreparedFile {
  source: Table['source'];
  /** At least one, in the order of the file. */
  tables: PreparedText[];
  passedOver: PassedOver[];
}

/** Whether the file is one text, as opposed to a workbook or an archive. */
export function isPlain({ source, tables, passedOver }: PreparedFile): boolean {
  return tables.length === 1 && tables[0].name === source.name && passedOver.length === 0;
}

/** Whether even a file's only table is listed by name, which a plain file's is not unless a setting asks for one. */
export function needsNames(file: PreparedFile, { table, byTable }: FileSettings): boolean {
  return !isPlain(file) || table !== undefined || Boolean(byTable?.length);
}

interface CopyPlace {
  /** How the paths of the copies begin. Called only if one is made. */
  path(): string;
  /** Copy even a plain UTF-8 file, so that later changes to it cannot matter. */
  always: boolean;
  /** Is told which share of the input has been rendered, by the formats that take long. */
  onProgress?: (share: number) => void;
}

async function headOf(bytes: Pick<ByteSource, 'chunks'>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes.chunks()) {
    chunks.push(Buffer.from(chunk.subarray(0, HEAD_BYTES)));
    if ((size += chunk.length) >= HEAD_BYTES) break;
  }
  return Buffer.concat(chunks);
}

async function readTables(source: ByteSource, context: FormatContext): Promise<TextTable[]> {
  const [format] = INPUT_FORMATS.filter((each) => each.recognises(source));
  return (await format.load())(source, context);
}

async function readFile(
  input: InputFile,
  head: Buffer,
  settings: FileSettings,
  place: CopyPlace,
): Promise<PreparedFile> {
  const passedOver: PassedOver[] = [];
  const { path, size, identity, growing } = input;
  const copies: string[] = [];
  const copyPath = (): string => copies[copies.push(`${place.path()}-${copies.length}`) - 1];
  const context: FormatContext = {
    settings,
    growing,
    copyPath,
    passOver: (name, reason, code) => void passedOver.push({ name, reason, ...(code && { code }) }),
    onProgress(share) {
      place.onProgress?.(share);
      return setImmediate();
    },
    readNested: async (bytes) => readTables({ ...bytes, head: await headOf(bytes) }, context),
  };
  const name = basename(path);
  const file = place.always ? undefined : { path, size, identity };
  const kept = new Set<string>();
  try {
    const tables = await readTables({ name, head, file, chunks: () => input.chunks() }, context);
    const sha256 = input.sha256();
    const source: Table['source'] = { name, bytes: size, sha256, ...(growing && { growing }) };
    for (const { text } of tables) kept.add(text.path);
    return { source, tables: tables.map((table) => ({ ...table, source })), passedOver };
  } finally {
    for (const copy of copies) if (!kept.has(copy)) rmSync(copy, { force: true });
  }
}

/** A workbook or an archive that is still being written looks damaged, but has only to be awaited. */
function whileGrowing(error: unknown, head: Buffer): unknown {
  const format = INPUT_FORMATS.find((each) =>
    each.recognises({ name: '', head, chunks: () => [head] }),
  );
  const isText = format?.extensions.some((extension) => extension.startsWith('csv'));
  if (isText || !(error instanceof InputError)) return error;
  return new InputError('empty-file', 'The file is not whole yet.', 'Wait until it is.');
}

export async function prepareText(
  path: string,
  settings: FileSettings,
  place: CopyPlace,
  isHashed = true,
): Promise<PreparedFile> {
  const input = new InputFile(path, false, isHashed);
  try {
    return await readFile(input, input.head(), settings, place);
  } finally {
    // A change is reported in place of any other error, since it may be the cause.
    try {
      input.checkUnchanged();
    } finally {
      input.close();
    }
  }
}

/**
 * Copies the whole lines of a file that is still being written. It may grow meanwhile, but what was
 * read is read once more, so that a truncation cannot leave a mix of two versions.
 */
export async function prepareGrowingText(
  path: string,
  settings: FileSettings,
  copy: string,
): Promise<PreparedFile> {
  const input = new InputFile(path, true);
  try {
    const head = input.head();
    const prepared = await readFile(input, head, settings, {
      path: () => copy,
      always: true,
    }).catch((error: unknown) => {
      throw whileGrowing(error, head);
    });
    input.checkPrefix(prepared.source.sha256);
    if (!head.equals(input.head())) throw new InputChangedError();
    return prepared;
  } finally {
    input.close();
  }
}

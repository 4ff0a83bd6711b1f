// Reads each member of an archive by the format that recognises it, and accounts for the others.
import { InputError } from '../../../core/errors.js';
import { oneLine } from '../../../core/text/column-format.js';
import { readRange } from '../file-range.js';
import {
  HEAD_BYTES,
  type ByteSource,
  type FormatContext,
  type TextTable,
} from '../input-format.js';
import { Nesting, type NestedSource } from '../nesting.js';
import { GZIP_TOO_LARGE, TOO_LARGE } from '../unpack-errors.js';
import { isNamedAsTable, isProse, reasonByName } from './member-kinds.js';

export interface Member extends Pick<ByteSource, 'name' | 'chunks'> {
  kind: 'file' | 'folder' | 'link' | 'device';
}

const NO_TABLE = 'no-table';

/** Gives each member a name of its own. It is a label, and never used as a path. */
function withUniqueNames(members: Member[], prefix: string): Member[] {
  const taken = new Set<string>();
  const lastCopy = new Map<string, number>();
  return members.map((member) => {
    const path = prefix + (oneLine(member.name).replace(/^(\.\/)+/, '') || 'unnamed');
    let name = path;
    // The number goes before the extension, which tells what the member is.
    let copy = lastCopy.get(path) ?? 1;
    while (taken.has(name)) name = path.replace(/(\.\w+)*$/, ` (${++copy})$&`);
    lastCopy.set(path, copy);
    taken.add(name);
    return { ...member, name };
  });
}

/** The member's tables, or the reason why it has none. */
async function readMember(
  member: Member,
  nesting: Nesting,
  context: FormatContext,
): Promise<TextTable[] | string> {
  const { name, kind } = member;
  const reason = kind === 'file' ? reasonByName(name) : `It is a ${kind}.`;
  if (reason) return reason;
  const bytes: Omit<NestedSource, 'head'> = { name, nesting, chunks: () => member.chunks() };
  const tables = await context.readNested(bytes);
  if (tables.length === 1 && tables[0].name === name) {
    const { path, size } = tables[0].text;
    const head = readRange(path, 0, HEAD_BYTES).toString();
    if (head.trim() !== '') return !isNamedAsTable(name) && isProse(head) ? 'It is prose.' : tables;
    if (size <= HEAD_BYTES) return 'It is empty.';
  }
  return tables.map((table) =>
    `${table.name}/`.startsWith(`${name}/`) ? table : { ...table, name: `${name}/${table.name}` },
  );
}

/** Whether the error means that a table may be lost, and not just that the member is none. */
function losesTable(name: string, { code }: InputError): boolean {
  if (code === 'not-delimited-text') return isNamedAsTable(name);
  return code !== 'empty-file' && code !== NO_TABLE;
}

export async function readMembers(
  source: ByteSource,
  members: Member[],
  outer: Nesting,
  context: FormatContext,
): Promise<TextTable[]> {
  const nesting = outer.ofMembers(members.length);
  const files = members.filter(({ kind }) => kind !== 'folder');
  const tables: TextTable[] = [];
  let firstLoss: InputError | undefined;
  for (const member of withUniqueNames(files, outer.depth > 0 ? `${source.name}/` : '')) {
    const { name } = member;
    try {
      const outcome = await readMember(member, nesting, context);
      if (typeof outcome === 'string') context.passOver(name, outcome);
      else tables.push(...outcome);
    } catch (error) {
      if (!(error instanceof InputError) || [TOO_LARGE, GZIP_TOO_LARGE].includes(error.code))
        throw error;
      const { code, message, remedy } = error;
      if (losesTable(name, error)) {
        firstLoss ??= new InputError(code, `${name}: ${message}`, remedy);
        context.passOver(name, `${message} ${remedy}`, code);
      } else context.passOver(name, message);
    }
  }
  if (tables.length === 0) {
    const remedy = 'Check that the right files were packed.';
    throw firstLoss ?? new InputError(NO_TABLE, 'The archive holds no table.', remedy);
  }
  const { compression = null } = source;
  return tables.map((table) => ({ ...table, compression: table.compression ?? compression }));
}

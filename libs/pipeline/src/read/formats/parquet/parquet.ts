// A Parquet file is rendered as text, with its types stated.
import {
  parquetMetadataAsync,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
  type SchemaTree,
} from 'hyparquet';
import { InputError } from '../../../core/errors.js';
import {
  PARQUET_METADATA_KEY,
  type ParquetMetadata,
} from '../../../core/profile/parquet-metadata.js';
import type { Warning } from '../../../core/profile/table.js';
import { isoTime } from '../../../core/text/iso-times.js';
import { sumBy } from '../../../stats/arrays/reductions.js';
import { readRange } from '../file-range.js';
import type { ByteSource, FormatContext, TableReader, TextTable } from '../input-format.js';
import { Nesting } from '../nesting.js';
import { renderedField, RenderedTableWriter } from '../rendered-table.js';
import { asDamage } from '../unpack-errors.js';
import { wholeFileOf, type WholeFile } from '../whole-file.js';
import { cellTextOf, type CellText } from './cell-text.js';
import { checkPages } from './check-pages.js';
import { rowGroupsOf, type ColumnValues } from './row-groups.js';

/** So many rows take some hundredths of a second. */
const PROGRESS_ROWS = 10_000;

interface Column extends CellText {
  name: string;
  unit?: string;
}

function bufferOf({ path, size }: WholeFile): AsyncBuffer {
  return {
    byteLength: size,
    slice(start, end = size) {
      if (!(start >= 0 && start <= end && end <= size))
        throw new Error('an offset lies outside the file');
      return readRange(path, start, end - start).buffer as ArrayBuffer;
    },
  };
}

interface Stated {
  byName: Map<string, ParquetMetadata['columns'][number]>;
  warnings: Warning[];
}

/** What csvmill stated, if it wrote the file. */
function statedIn(metadata: FileMetaData): Stated {
  const entry = metadata.key_value_metadata?.find(({ key }) => key === PARQUET_METADATA_KEY);
  try {
    const { columns, warnings = [] } = JSON.parse(entry?.value ?? '') as ParquetMetadata;
    return {
      byName: new Map(columns.map((column) => [column.name, column])),
      warnings: warnings.map((message) => ({ code: 'from-merging', message: String(message) })),
    };
  } catch {
    return { byName: new Map(), warnings: [] };
  }
}

/** hyparquet scales a decimal only by its converted type, which a file need not give. */
function markDecimals({ element, children }: SchemaTree): void {
  if (element.logical_type?.type === 'DECIMAL')
    Object.assign(element, { converted_type: 'DECIMAL', scale: element.logical_type.scale });
  children.forEach(markDecimals);
}

/** Also changes the schema, so that hyparquet gives the values that each column's `of` takes. */
function prepareColumns(metadata: FileMetaData, own: Stated['byName']): Column[] {
  return parquetSchema(metadata).children.map((tree) => {
    const { element } = tree;
    const { name } = element;
    const text = cellTextOf(tree);
    if (text.isPhysical) element.converted_type = element.logical_type = undefined;
    markDecimals(tree);
    const { type, unit } = own.get(name) ?? {};
    if (type === 'time' && element.type === 'DOUBLE')
      return { name, type, of: (value) => isoTime(value as number) };
    return { ...text, name, unit: typeof unit === 'string' ? unit : undefined };
  });
}

function fieldOf({ type, of }: Column, value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  return type === 'text' ? renderedField(of(value)) : of(value);
}

function recordOf(columns: Column[], values: ColumnValues[]): string {
  return columns.map((column, at) => fieldOf(column, values[at].next())).join(',');
}

async function render(
  file: AsyncBuffer,
  source: ByteSource,
  context: FormatContext,
): Promise<TextTable> {
  const nesting = Nesting.of(source, context.settings);
  const metadata = await parquetMetadataAsync(file);
  const { byName, warnings } = statedIn(metadata);
  const columns = prepareColumns(metadata, byName);
  const names = columns.map(({ name }) => name);
  // hyparquet finds a column by its name, and would give the first one's values for both.
  if (new Set(names).size < names.length) throw new Error('two columns have the same name');
  await checkPages(file, metadata);
  const writer = new RenderedTableWriter(context, columns.length);
  try {
    writer.addRow(names);
    const total = sumBy(metadata.row_groups, ({ num_rows }) => Number(num_rows));
    let rows = 0;
    for await (const { count, values } of rowGroupsOf(file, metadata)) {
      for (let row = 0; row < count; row++) {
        const record = recordOf(columns, values);
        nesting.count(file.byteLength, record.length + 1);
        writer.addRecord(record);
        if (++rows % PROGRESS_ROWS === 0) await context.onProgress(rows / total);
      }
    }
    // Some old writers state no rows in the footer, and the right numbers in the row groups.
    if (metadata.num_rows > 0 && rows !== Number(metadata.num_rows))
      throw new Error('the row groups lack rows');
    return writer.finish(
      source,
      { columns: columns.map(({ type, unit }) => ({ type, unit })) },
      warnings,
    );
  } finally {
    writer.close();
  }
}

export const readParquet: TableReader = async (source, context) => {
  if (source.head.toString('latin1', 0, 4) === 'PARE') {
    const remedy = 'Export it again without encryption.';
    throw new InputError('encrypted-file', 'The Parquet file is encrypted.', remedy);
  }
  const file = await wholeFileOf(source, context);
  try {
    return [await render(bufferOf(file), source, context)];
  } catch (error) {
    if (error instanceof Error && /unsupported|not supported/.test(error.message)) {
      throw new InputError(
        'unsupported-parquet',
        `The Parquet file is damaged, or uses a feature that is not read (${error.message}).`,
        'Export the table again, as CSV or with plainer types.',
      );
    }
    throw asDamage(error, 'Parquet', 'damaged-parquet');
  }
};

// Redaction keeps the names of the columns. But where nothing shows that the header is not the first
// row of data, the names may be cells, and become `column_1`, `column_2` and so on.
import type { Dialect, Table, Warning } from '../../core/profile/table.js';
import { readLineChunks } from '../../store/stored-columns.js';
import type { Workspace } from '../../store/workspace.js';

/** The reason that read/detect gives for a header known only by its position. Must match it. */
const BY_POSITION_ALONE = 'it is the first full line';
/** The names of the usual column files hold those of the columns, so copies stand in for them. */
const COPIES_FOLDER = 'unnamed_columns';
const NAME_FIELDS = [
  'name',
  'column',
  'columns',
  'against',
  'by',
  'from',
  'to',
  'series',
  'clocks',
  'total',
  'parts',
  'alike',
];
const SENTENCE_FIELDS = ['message', 'reason', 'notes'];
const WITHHELD_SENTENCE = 'Left out, as it may name a column. To see it, use --header 1.';
const WARNING: Warning = {
  code: 'names-withheld',
  message:
    'The header may be a row of data, so --redact leaves the names of the columns out. If it is a header, use --header 1; if not, --header 0.',
};

export function neutralName(index: number): string {
  return `column_${index + 1}`;
}

/** Maps each name that may be a cell to its stand-in. Names that a schema declares are safe. */
export function withheldNames({
  warnings,
  dialect,
  combined,
  columns,
}: Table): Map<string, string> {
  const isAmbiguous = warnings.some(({ code }) => code === 'ambiguous-header');
  const mayBeRow = ({ headerRows, decisions }: Dialect): boolean =>
    headerRows > 0 &&
    (isAmbiguous || decisions.some(({ reason }) => reason.endsWith(BY_POSITION_ALONE)));
  const dialects = combined?.files.map((file) => file.dialect) ?? [dialect];
  if (!dialects.some(mayBeRow)) return new Map();
  return new Map(
    columns.flatMap(({ name, declared }, at): [string, string][] =>
      declared || name === combined?.sourceColumn ? [] : [[name, neutralName(at)]],
    ),
  );
}

/** Letters and digits in lower case, with one space around each word. */
function wordsOf(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return ` ${words?.join(' ') ?? text} `;
}

/** Names in quotes are replaced. A sentence that has one outside them is left out. */
function sentenceWithout(sentence: string, standIns: Map<string, string>): string {
  const unquoted = wordsOf(sentence.replace(/"[^"]*"/g, ' '));
  if ([...standIns.keys()].some((name) => unquoted.includes(wordsOf(name))))
    return WITHHELD_SENTENCE;
  return sentence.replace(/"([^"]*)"/g, (_, text: string) => `"${standIns.get(text) ?? text}"`);
}

function renamed(given: unknown, field: string, standIns: Map<string, string>): unknown {
  if (Array.isArray(given)) return given.map((item) => renamed(item, field, standIns));
  if (typeof given === 'string') {
    if (SENTENCE_FIELDS.includes(field)) return sentenceWithout(given, standIns);
    return NAME_FIELDS.includes(field) ? (standIns.get(given) ?? given) : given;
  }
  if (typeof given !== 'object' || given === null) return given;
  return Object.fromEntries(
    Object.entries(given).map(([key, value]) => [
      key,
      // Drift was found between sketches that have the stand-ins already.
      key === 'drift' ? value : renamed(value, key, standIns),
    ]),
  );
}

export function withholdNames<Described extends Table>(table: Described): Described {
  const standIns = withheldNames(table);
  if (standIns.size === 0) return table;
  const { warnings, columns, ...rest } = renamed(table, '', standIns) as Described;
  return {
    ...rest,
    warnings: [WARNING, ...warnings],
    columns: columns.map((column, at) =>
      standIns.has(table.columns[at].name)
        ? { ...column, fileName: column.name, file: `${COPIES_FOLDER}/${column.name}.txt` }
        : column,
    ),
  } as Described;
}

/** Writes the column files that the profile names once its names are withheld. */
export function copyUnnamedColumns(workspace: Workspace, table: Table, shown: Table): void {
  shown.columns.forEach(({ name, file }, at) => {
    if (file === table.columns[at].file) return;
    workspace.makeFolders([COPIES_FOLDER]);
    workspace.writeResult(file, (append) => {
      append(`${name}\n`);
      for (const chunk of readLineChunks(workspace.folder, table.columns[at])) append(chunk);
    });
  });
}

// DuckDB's errors, with the remedy that it cannot know.
import { oneLine } from '@csvmill/pipeline';
import { UsageError } from '@csvmill/settings';

function whatThereIs(names: string[], location: string): string {
  return names.length > 0
    ? `The datasets in ${location} are: ${names.join(', ')}.`
    : `There is no dataset in ${location}. Name the folder of your results with --out, or make a dataset with "csvmill merge".`;
}

/** `names` are those of the datasets in `location`. An error that is not DuckDB's is given back as it is. */
export function explainError(error: unknown, names: string[], location: string): unknown {
  if (!(error instanceof Error) || error.name !== 'Error') return error;
  // It may quote a cell.
  const lines = error.message.replace('Failed to extract statements: ', '').split('\n');
  const message = lines.map(oneLine).join('\n').trimEnd();
  const table = /^Catalog Error: Table with name (.*) does not exist/.exec(message)?.[1];
  if (table) return new UsageError(`There is no table ${table}. ${whatThereIs(names, location)}`);
  const word = /^Parser Error: syntax error at or near "(.*)"/.exec(message)?.[1].toLowerCase();
  if (word && names.includes(word)) {
    return new UsageError(`${message}\nIf the dataset is meant, write "${word}" in double quotes.`);
  }
  if (message.startsWith('Binder Error: Referenced column')) {
    return new UsageError(
      `${message}\n"describe NAME" lists a dataset's columns. Put a name with spaces or signs in double quotes, and text in single quotes.`,
    );
  }
  if (/^(Parser|Binder|Catalog) Error/.test(message)) return new UsageError(message);
  if (message.startsWith('Out of Memory Error')) {
    return new Error(`${lines[0]}\nAsk for fewer rows or columns, or make room on the disk.`);
  }
  return /^[\w ]+ Error: /.test(message) ? new Error(message) : error;
}

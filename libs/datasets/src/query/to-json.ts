import type { QueryResult } from './read-rows.js';

/** An array with an object for each row, one on a line. It is not closed if the query fails. */
export async function* toJson({ columns, batches }: QueryResult): AsyncGenerator<string, void> {
  // Written by hand, as an object would move names such as `2031` to the front.
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
  let isEmpty = true;
  for await (const rows of batches) {
    const lines = rows.map(
      (row) => `{${row.map((value, at) => keys[at] + JSON.stringify(value)).join()}}`,
    );
    yield `${isEmpty ? '[' : ','}\n${lines.join(',\n')}`;
    isEmpty = false;
  }
  yield isEmpty ? '[]\n' : '\n]\n';
}

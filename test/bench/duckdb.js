// A peer: node duckdb.js inspect|run FILE OUT
// For `run`, DuckDB does the part of the job that it can: a cleaned CSV, a file for each column, moments,
// exact quantiles, distinct counts, histograms and commonest values. Plain JavaScript, as csvmill is once built.
import { mkdirSync } from 'node:fs';
import process from 'node:process';
import { DuckDBInstance } from '@duckdb/node-api';

const [job, file, out] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
const ask = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJson();
const literal = (text) => `'${text.replaceAll("'", "''")}'`;

async function describeNumbers(value) {
  const [{ n, least, most, quantiles }] = await ask(`
    SELECT count(v) AS n, min(v) AS least, max(v) AS most, avg(v), stddev_samp(v), skewness(v), kurtosis(v),
      count(DISTINCT v), quantile_cont(v, [0.25, 0.75, 0.01, 0.05, 0.5, 0.95, 0.99]) AS quantiles
    FROM (SELECT CAST(${value} AS DOUBLE) AS v FROM data)`);
  const bin = Math.max((2 * (quantiles[1] - quantiles[0])) / Math.cbrt(n), (most - least) / 1000);
  await ask(
    `SELECT floor((${value} - (${least})) / ${bin}) AS bin, count(*) FROM data GROUP BY bin`,
  );
}

function describeText(value) {
  return ask(
    `SELECT ${value}, count(*) AS n, count(*) OVER () FROM data GROUP BY 1 ORDER BY n DESC LIMIT 20`,
  );
}

async function run() {
  mkdirSync(out, { recursive: true });
  await ask(`CREATE TABLE data AS SELECT * FROM read_csv(${literal(file)})`);
  await ask(`COPY data TO ${literal(`${out}/cleaned.csv`)}`);
  for (const { column_name: name, column_type: type } of await ask('DESCRIBE data')) {
    const value = type === 'TIMESTAMP' ? `CAST(epoch("${name}") AS BIGINT)` : `"${name}"`;
    await ask(`COPY (SELECT ${value} FROM data) TO ${literal(`${out}/${name}.txt`)}`);
    await (['VARCHAR', 'BOOLEAN'].includes(type) ? describeText(value) : describeNumbers(value));
  }
}

await (job === 'run' ? run() : ask(`SUMMARIZE SELECT * FROM read_csv(${literal(file)})`));

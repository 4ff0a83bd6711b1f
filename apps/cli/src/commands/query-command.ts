import { Option, type Command } from 'commander';
import type { QueryFlags } from '../local/print-query.js';
import { defineCommand } from './setting-flags.js';

export function addQueryCommand(program: Command): void {
  defineCommand<QueryFlags>(
    program
      .command('query')
      .description('run SQL on the datasets under --out (default: results), without Redis')
      .argument('<sql>', `DuckDB's SQL, in quotes; 'show tables' lists the datasets`)
      .addOption(
        new Option('--format <name>', 'table by default, or the extension of --to').choices([
          'table',
          'csv',
          'json',
          'parquet',
        ]),
      )
      .option('--to <file>', 'write the result to this file'),
    { Running: ['out', 's3Endpoint', 'formulaGuard'] },
    async (settings, [sql], flags) =>
      (await import('../local/print-query.js')).printQuery(sql, settings, flags),
  );
}

// The commands that work on files directly, without Redis.
import {
  analysisSettings,
  comparingSettings,
  mergingSettings,
  readingSettings,
  reportSettings,
} from '@csvmill/settings';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { CompareFlags } from '../local/compare-files.js';
import type { InspectOptions } from '../local/inspect-files.js';
import type { ValidateFlags } from '../local/validate-files.js';
import { defineCommand } from './setting-flags.js';

function parseCount(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

async function interruptibly(command: Command, work: () => Promise<void>): Promise<void> {
  return (await import('../local/interruption.js')).interruptibly(command, work);
}

export function addFileCommands(program: Command): void {
  defineCommand<{ json?: boolean; combine?: string }>(
    program
      .command('run')
      .description('analyse files or folders now, without Redis')
      .argument('<path...>', 'files, folders of them, or s3:// URLs')
      .option('--json', 'print an array of outcomes')
      .option('--combine <name>', 'merge the files by column name into <name>.results'),
    {
      Running: ['out', 'extensions', 'jobs', 'fsync', 's3Endpoint'],
      Reading: readingSettings,
      Rules: ['schema', 'maxBadRows'],
      Analysis: analysisSettings,
      Report: reportSettings,
    },
    async (settings, paths, { json, combine }) =>
      combine === undefined
        ? (await import('../local/run-files.js')).runFiles(paths, settings, json)
        : (await import('../local/print-combined.js')).runCombined(combine, paths, settings, json),
    interruptibly,
  );

  defineCommand<{ json?: boolean }>(
    program
      .command('merge')
      .description(
        'take files as one feed: check each, and merge them into one table, without Redis',
      )
      .argument('<path...>', 'files, folders of them, or s3:// URLs')
      .option('--json', 'print the dataset, and the alerts of each delivery'),
    {
      Merging: { ...mergingSettings, driftIgnore: comparingSettings.driftIgnore },
      Database: ['database'],
      Running: ['out', 'extensions', 'jobs', 'fsync', 's3Endpoint'],
      Reading: readingSettings,
      Rules: ['schema', 'maxBadRows'],
      Analysis: analysisSettings,
      Report: reportSettings,
    },
    async (settings, paths, { json }) =>
      (await import('../local/print-merged.js')).printMerged(paths, settings, json),
    interruptibly,
  );

  defineCommand<InspectOptions & { combine?: boolean }>(
    program
      .command('inspect')
      .description('show how files are read and why, with figures from every row; writes nothing')
      .argument('<file...>')
      .option('--json', 'print a profile, or an array of them for several files')
      .option('--deep', 'also count values, formats, duplicates and dependencies (slower)')
      .addOption(new Option('--types', 'print a TypeScript type for a row').conflicts('json'))
      .addOption(
        new Option(
          '--combine',
          'one profile and schema of all files, naming those that disagree',
        ).conflicts(['deep', 'together']),
      ),
    {
      Running: ['jobs', 's3Endpoint'],
      Quality: ['together', 'redact'],
      Structure: ['axis', 'series', 'purpose'],
      Reading: readingSettings,
      Rules: ['schema'],
    },
    async (settings, paths, flags) =>
      flags.combine
        ? (await import('../local/print-combined.js')).inspectCombined(paths, settings, flags)
        : (await import('../local/inspect-files.js')).inspectFiles(paths, settings, flags),
    interruptibly,
  );

  defineCommand<{ out?: string }>(
    program
      .command('read')
      .description('print the table as found, cell text untouched, as UTF-8 RFC 4180')
      .argument('<file...>')
      // A flag of its own, so that the `out` of a settings file does not send tables to the results.
      .option('--out <folder>', 'write each table there, under its file name'),
    { Running: ['jobs', 's3Endpoint'], Reading: readingSettings },
    async (settings, paths, { out }) =>
      (await import('../local/read-files.js')).readFiles(paths, settings, out),
    interruptibly,
  );

  defineCommand<CompareFlags>(
    program
      .command('compare')
      .description('show what changed between two deliveries')
      .argument('<old>', 'a file or a results folder')
      .argument('<new>', 'a file or a results folder')
      .option('--json', 'print the changes, and in "drifted" the names of their columns')
      .option('--fail-on-drift', 'exit with 1 if anything drifted'),
    {
      Comparing: { ...comparingSettings, key: mergingSettings.key },
      Sharing: ['redact'],
      Running: ['jobs', 's3Endpoint'],
      Reading: readingSettings,
    },
    async (settings, [old, now], flags) =>
      (await import('../local/compare-files.js')).printComparison([old, now], settings, flags),
    interruptibly,
  );

  defineCommand<ValidateFlags>(
    program
      .command('validate')
      .description('check every row of files against a Frictionless Table Schema')
      .argument('<file...>', 'files, folders of them, or s3:// URLs')
      .option('--max-errors <n>', 'violations to list for each file (default: 100)', parseCount)
      .option('--errors <file>', 'write the violations to a CSV file: all, or --max-errors of them')
      .option('--allow-unsupported', 'exit 0 even if some constraints could not be checked')
      .option('--json', 'print the outcome, or an array of them for several files'),
    { Running: ['schema', 'jobs', 's3Endpoint'], Reading: readingSettings },
    async (settings, paths, flags) =>
      (await import('../local/validate-files.js')).validateFiles(paths, settings, flags),
    interruptibly,
  );
}

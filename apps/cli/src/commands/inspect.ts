import { readingSettings } from '@csvmill/settings';
import { Option, type Command } from 'commander';
import { addSettingFlags, settingsOf } from '../setting-flags.js';

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how files are read and why, with figures from every row; writes nothing')
    .argument('<file...>')
    .option('--json', 'print a profile, or an array of them for several files')
    .addOption(new Option('--types', 'print a TypeScript type for a row').conflicts('json'))
    .action(async (paths: string[], { json, types }: { json?: boolean; types?: boolean }) => {
      const settings = settingsOf(command);
      const { inspectFiles } = await import('../local/inspect-files.js');
      await inspectFiles(paths, settings, json, types);
    });
  addSettingFlags(command, 'Running', ['jobs']);
  addSettingFlags(command, 'Reading', readingSettings);
  addSettingFlags(command, 'Rules', ['schema']);
}

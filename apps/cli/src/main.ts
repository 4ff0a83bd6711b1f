// The command line. A command imports the code that does its work only when it runs.
import { UsageError } from '@csvmill/settings';
import { Command, CommanderError } from 'commander';
import { repeatAnalyzersFlag } from './analyzer-arguments.js';
import { addControlCommands } from './commands/control-commands.js';
import { addFileCommands } from './commands/file-commands.js';
import { addQueryCommand } from './commands/query-command.js';
import { addRoleCommands } from './commands/role-commands.js';
import { version } from './version.js';

export async function main(): Promise<void> {
  const program = new Command('csvmill')
    .description('Clean columns, statistics, models and plots from any delimited file.')
    .version(version)
    // A misspelt flag is quoted with its value, which may be a URL with a password.
    .configureOutput({ outputError: (text, write) => write(text.replace(/:\/\/.*'/, "://…'")) })
    .exitOverride();
  addFileCommands(program);
  addQueryCommand(program);
  addRoleCommands(program);
  addControlCommands(program);

  // `csvmill read big.csv | head` closes the pipe early, which is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });

  try {
    await program.parseAsync(repeatAnalyzersFlag(process.argv));
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      console.error(`csvmill: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = error instanceof UsageError ? 2 : 1;
    }
  }
}

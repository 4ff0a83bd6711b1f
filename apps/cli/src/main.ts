// Each command's file declares its flags and imports the code that does the work only when it runs.
import { UsageError } from '@csvmill/settings';
import { Command, CommanderError } from 'commander';
import { addCompareCommand } from './commands/compare.js';
import { addDashboardCommand } from './commands/dashboard.js';
import { addHealthCommand } from './commands/health.js';
import { addInspectCommand } from './commands/inspect.js';
import { addReadCommand } from './commands/read.js';
import { addRerunCommand } from './commands/rerun.js';
import { addRunCommand } from './commands/run.js';
import { addScheduleCommand } from './commands/schedule.js';
import { addStartCommand } from './commands/start.js';
import { addStatusCommand } from './commands/status.js';
import { addValidateCommand } from './commands/validate.js';
import { addWatchCommand } from './commands/watch.js';
import { addWorkCommand } from './commands/work.js';
import { version } from './version.js';

const COMMANDS: ((program: Command) => void)[] = [
  addRunCommand,
  addInspectCommand,
  addReadCommand,
  addCompareCommand,
  addValidateCommand,
  addStartCommand,
  addWatchCommand,
  addWorkCommand,
  addDashboardCommand,
  addStatusCommand,
  addRerunCommand,
  addScheduleCommand,
  addHealthCommand,
];

export async function main(): Promise<void> {
  const program = new Command('csvmill')
    .description('Clean columns, statistics, models and plots from any delimited file.')
    .version(version)
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);

  // `csvmill read big.csv | head` closes the pipe early, which is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      console.error(`csvmill: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = error instanceof UsageError ? 2 : 1;
    }
  }
}

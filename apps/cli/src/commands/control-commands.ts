// The commands that query or control a running service through Redis, and then exit.
import { serviceSettings } from '@csvmill/settings';
import { Argument, Option, type Command } from 'commander';
import type { FeedFlags } from '../service/feeds.js';
import type { PruneFlags } from '../service/prune.js';
import type { ScheduleAction } from '../service/schedules.js';
import { defineCommand } from './setting-flags.js';

/** The flags that choose the files of a rerun or a schedule. */
function addSelectionFlags(command: Command): Command {
  const from = new Option('--from <stage>', 'reuse what the stages before this one stored');
  return command
    .option('--failed', 'take failed files')
    .option('--outdated', 'take files whose results are of other settings or another version')
    .addOption(from.choices(['analyze', 'model', 'report']));
}

function addScheduleCommands(program: Command): void {
  const schedule = program.command('schedule').description('analyse files again at set times');
  const addAction = (action: ScheduleAction, description: string): Command =>
    defineCommand(
      schedule
        .command(action === 'list' ? action : `${action} <name>`)
        .description(description)
        .option('--json', 'print the schedules as data'),
      { Service: serviceSettings },
      async (settings, [name], flags) =>
        (await import('../service/schedules.js')).runScheduleAction(settings, action, name, flags),
    );

  const add = addAction('add', 'add a schedule; it takes every file of the inbox unless narrowed')
    .option('--every <time>', 'time between runs, such as 30s, 15m, 1h30m or 7d')
    .option('--cron <expression>', "times of runs, such as '0 2 * * *'")
    .option('--timezone <zone>', 'zone of --cron and --start (default: UTC)')
    .option('--start <time>', 'no run before this time, such as 2031-01-31T02:00')
    .option('--max-duration <time>', 'time after which a run begins no further file')
    .option(
      '--files <pattern>',
      'a path or a pattern as in .gitignore; may be repeated',
      (pattern, before: string[] = []) => [...before, pattern],
    );
  addSelectionFlags(add);
  addAction('list', 'show the schedules, with their next and last runs');
  addAction('pause', 'keep a schedule from running');
  addAction('resume', 'let a paused schedule run again');
  addAction('remove', 'delete a schedule');
}

export function addControlCommands(program: Command): void {
  defineCommand<{ json?: boolean }>(
    program
      .command('status')
      .description('show where each file of the inbox stands, or one file in detail')
      .argument('[file]', 'a file of the inbox')
      .option('--json', 'print an array of status records'),
    { Service: serviceSettings },
    async (settings, [file], { json }) =>
      (await import('../service/show-status.js')).showStatus(settings, file, json),
  );

  defineCommand(
    addSelectionFlags(program.command('rerun'))
      .description('analyse files of the inbox again, changed or not')
      .argument('[pattern...]', 'paths in the inbox, or patterns as in .gitignore; all by default')
      .option('--json', 'print the names of the queued files'),
    { Service: serviceSettings },
    async (settings, files, flags) =>
      (await import('../service/rerun.js')).rerun(settings, { ...flags, files }),
  );

  defineCommand<FeedFlags>(
    program
      .command('feeds')
      .description('show whether each feed delivers as usual, or one feed in detail')
      .argument('[name]', 'the name of a feed')
      .option('--acknowledge <id>', 'mark an open alert of the feed as known')
      .option('--accept <id|file>', "take one alert, or all of a delivery's, as the new normal")
      .option('--undo <id|file>', 'take back the last decision about an alert or a delivery')
      .option('--json', 'print an array of feeds'),
    { Service: serviceSettings },
    async (settings, [name], flags) =>
      (await import('../service/feeds.js')).showFeeds(settings, name, flags),
  );

  defineCommand<PruneFlags>(
    program
      .command('prune')
      .description(
        "remove the results that are older than keepDays, once the feed's dataset has them",
      )
      .option('--dry-run', 'only say what would be removed')
      .option('--include-reruns', 'remove the results of a rerun within its first day too')
      .option('--json', 'print what was removed and kept as data'),
    { Retention: ['keepDays'], Service: serviceSettings },
    async (settings, _, flags) =>
      (await import('../service/prune.js')).pruneResults(settings, flags),
  );

  addScheduleCommands(program);

  defineCommand(
    program
      .command('health')
      .description("exit with 0 if a role is alive on this host: a container's health check")
      .addArgument(new Argument('<role>').choices(['watcher', 'worker', 'dashboard'])),
    { Service: serviceSettings, Dashboard: ['host', 'port'] },
    async (settings, [role]) => (await import('../service/health.js')).checkHealth(settings, role),
  );
}

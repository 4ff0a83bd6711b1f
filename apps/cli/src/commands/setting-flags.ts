// Gives a command a flag for each of its settings, and gathers them when it runs.
import {
  fromText,
  loadSettings,
  textFormOf,
  type SettingName,
  type Settings,
} from '@csvmill/settings';
import { Option, type Command } from 'commander';

const PLACEHOLDERS = { number: '<n>', list: '<list>', pairs: '<name=value>', text: '<value>' };
const namesByCommand = new WeakMap<Command, SettingName[]>();

function optionsFor(name: SettingName): Option[] {
  const { flag, kind, description, choices } = textFormOf(name);
  if (kind === 'boolean') {
    const [yes, no] = [flag, flag.replace('--', '--no-')];
    return [new Option(yes, `${description} (off: ${no})`), new Option(no).hideHelp()];
  }
  const help = choices ? `${description}: ${choices.join(' ')}` : description;
  const repeats = kind === 'list' || kind === 'pairs';
  const option = new Option(`${flag} ${PLACEHOLDERS[kind]}`, help);
  return [
    option.argParser<string>((text, before) => (repeats && before ? `${before},${text}` : text)),
  ];
}

/** Some settings, as their schema fields or their names. */
type SettingGroup = Partial<Record<SettingName, unknown>> | SettingName[];

/**
 * Completes a command: adds a flag for each setting in `groups`, whose keys are the headings in the
 * help, and makes it call `action` with the loaded settings, its arguments and its own flags.
 */
export function defineCommand<Flags extends object = Record<string, unknown>>(
  command: Command,
  groups: Record<string, SettingGroup>,
  action: (settings: Settings, args: string[], flags: Flags) => Promise<void>,
  /** Decides whether and when the settings are read and the action is run. */
  around = (_: Command, work: () => Promise<void>): Promise<void> => work(),
): Command {
  command.option('--config <file>', 'settings file (default: csvmill.json)');
  const allNames: SettingName[] = [];
  for (const [heading, group] of Object.entries(groups)) {
    const names = Array.isArray(group) ? group : (Object.keys(group) as SettingName[]);
    for (const option of names.flatMap(optionsFor))
      command.addOption(option.helpGroup(`${heading}:`));
    allNames.push(...names);
  }
  namesByCommand.set(command, allNames);
  const work = (): Promise<void> =>
    action(settingsOf(command), command.args, command.opts() as Flags);
  return command.action(() => around(command, work));
}

/** The settings for a command that is running: its flags, the environment and the settings file. */
function settingsOf(command: Command): Settings {
  const options = command.opts<Record<string, string | boolean | undefined>>();
  const flags: Record<string, unknown> = {};
  for (const name of namesByCommand.get(command) ?? []) {
    const value = options[name];
    if (value !== undefined)
      flags[name] = typeof value === 'string' ? fromText(name, value) : value;
  }
  return loadSettings({ flags, file: options.config as string | undefined });
}

/** The flags that a command was given, as the variables that mean the same to another process. */
export function flagsAsVariables(command: Command): Record<string, string> {
  const options = command.opts<Record<string, string | boolean | undefined>>();
  const variables: Record<string, string> = {};
  if (options.config) variables.CSVMILL_CONFIG = String(options.config);
  for (const name of namesByCommand.get(command) ?? []) {
    const { variable, kind } = textFormOf(name);
    // An empty variable counts as unset, so a list of one empty item is written as two.
    if (options[name] === '' && kind === 'list') variables[variable] = ',';
    else if (options[name] !== undefined) variables[variable] = String(options[name]);
  }
  return variables;
}

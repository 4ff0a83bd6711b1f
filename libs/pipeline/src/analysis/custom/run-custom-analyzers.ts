// Runs users' analyzers. Each gets a new process for each table: it can be stopped whatever it does,
// cannot harm the run, and is never older code from a module cache.
import { askProcess } from '../../core/ask-process.js';
import type { Profile } from '../../core/profile/profile.js';
import type { Warning } from '../../core/profile/table.js';
import { oneLine, shortened } from '../../core/text/column-format.js';
import type { Workspace } from '../../store/workspace.js';
import { charactersOfFile } from '../quality/characters.js';
import type { AnalyzerFailure, AnalyzerReply, AnalyzerRequest } from './messages.js';

/** A warning is read in a terminal, and is kept in the status record. */
const MAX_DETAIL_LENGTH = 300;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

const FAILURES: Record<AnalyzerFailure['kind'], [cause: string, remedy: string]> = {
  'not-loaded': ['could not be loaded', 'Put its module at the same path for every worker.'],
  changed: ['has changed since csvmill started', 'Restart csvmill, then rerun the file.'],
  threw: ['threw an error', 'Correct it, or let it return undefined for such a table.'],
  'not-json': [
    'returned what cannot be stored as JSON',
    'Return plain objects, arrays, strings, finite numbers, booleans or null, up to 1 MB.',
  ],
  'timed-out': ['did not finish in time', 'Make it faster, or raise --analyzer-seconds.'],
  exited: [
    'ended its process before it returned',
    'Look for a call of process.exit, or for too much use of memory.',
  ],
};

async function runInProcess(request: AnalyzerRequest): Promise<AnalyzerReply> {
  const { analyzer, seconds } = request;
  const module = new URL('./analyzer-process.js', import.meta.url);
  // What it prints goes to standard error, as standard output may be csvmill's JSON.
  const end = await askProcess<AnalyzerReply>(module, request, { seconds, output: 2 });
  if (end.reply) return end.reply;
  if (end.wasKilled) return { failure: { kind: 'timed-out', detail: `${seconds} s` } };
  if (!STOP_SIGNALS.includes(end.cause)) return { failure: { kind: 'exited', detail: end.cause } };
  // Ctrl-C reaches this process too. That is not the analyzer's fault, and must not be published.
  throw new Error(`The analyzer "${analyzer.name}" was stopped by ${end.cause}.`);
}

function failureWarning(name: string, { kind, detail }: AnalyzerFailure, redact: boolean): Warning {
  const [cause, remedy] = FAILURES[kind];
  const shown = redact ? '' : ` (${shortened(oneLine(detail), MAX_DETAIL_LENGTH)})`;
  return { code: 'analyzer-failed', message: `The analyzer "${name}" ${cause}${shown}. ${remedy}` };
}

/** Any key or number of a result may be a cell's value, so no part of it can be shown safely. */
function withheldWarning(name: string): Warning {
  const message = `The result of the analyzer "${name}" is left out, as it may hold cell values. To see it, run without --redact.`;
  return { code: 'analyzer-withheld', message };
}

/** Analyses `found`, and adds each result, or a warning in its place, to the profile that is shown. */
export async function addCustomResults(
  shown: Profile,
  found: Profile,
  { folder, settings }: Workspace,
): Promise<void> {
  const { analyzers, analyzerSeconds: seconds, redact } = settings;
  const profile = { ...found, characters: charactersOfFile(found) };
  const warnings: Warning[] = [];
  for (const analyzer of analyzers) {
    const { name } = analyzer;
    const reply = await runInProcess({ analyzer, profile, folder, seconds });
    if ('failure' in reply) warnings.push(failureWarning(name, reply.failure, redact));
    else if (reply.result === undefined) continue;
    else if (redact) warnings.push(withheldWarning(name));
    else shown.custom = { ...shown.custom, [name]: reply.result };
  }
  shown.warnings = [...shown.warnings, ...warnings];
}

// The process in which a user's analyzer runs, for one table. It is built as dist/analyzer-process.js.
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { readColumn } from '../../store/stored-columns.js';
import type { AnalyzerInput, CustomAnalyzer } from './custom-analyzer.js';
import type { AnalyzerFailure, AnalyzerReply, AnalyzerRequest } from './messages.js';

/** The result is part of profile.json and of the report, which people and browsers must open. */
const MAX_RESULT_CHARACTERS = 1_000_000;
/** Long enough for csvmill, if it is still there, to be the one that ends this process. */
const ORPHAN_GRACE_SECONDS = 5;

function failed(kind: AnalyzerFailure['kind'], cause: unknown): AnalyzerReply {
  return { failure: { kind, detail: cause instanceof Error ? cause.message : String(cause) } };
}

function inputOf({ profile, folder }: AnalyzerRequest): AnalyzerInput {
  const columns = new Map(profile.columns.map((column) => [column.name, { ...column }]));
  return {
    profile,
    async column(name) {
      const column = columns.get(name);
      if (!column) throw new Error(`There is no column "${name}"`);
      return readColumn(folder, column);
    },
  };
}

/** A replacer for `JSON.stringify`. It refuses what would silently turn into something else. */
function refuseNonJson(key: string, value: unknown): unknown {
  const refuse = (what: string): never => {
    throw new Error(`${key === '' ? 'the result' : `"${key}"`} is ${what}`);
  };
  if (typeof value === 'number' && !Number.isFinite(value)) refuse(String(value));
  if (['function', 'symbol', 'bigint'].includes(typeof value)) refuse(`a ${typeof value}`);
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (kind !== 'Object') refuse(`of the type ${kind}`);
  }
  return value;
}

async function replyTo(request: AnalyzerRequest): Promise<AnalyzerReply> {
  const { path, name, version } = request.analyzer;
  let failsAs: AnalyzerFailure['kind'] = 'not-loaded';
  try {
    const module = (await import(pathToFileURL(path).href)) as { default: CustomAnalyzer };
    const analyzer = module.default;
    // The results are going to be recorded under the name and version that were read at the start.
    if (analyzer.name !== name || String(analyzer.version) !== version)
      return failed(
        'changed',
        `${analyzer.name} ${analyzer.version} instead of ${name} ${version}`,
      );
    failsAs = 'threw';
    const result = await analyzer.analyze(inputOf(request));
    if (result === undefined) return {};
    failsAs = 'not-json';
    const json = JSON.stringify(result, refuseNonJson);
    if (json.length > MAX_RESULT_CHARACTERS) throw new Error('the result is over 1 MB');
    return { result: JSON.parse(json) };
  } catch (error) {
    return failed(failsAs, error);
  }
}

/** On a thread, so that it works during an endless loop, even if csvmill itself has been killed. */
function endAfter(seconds: number): void {
  const code = `setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${1000 * seconds})`;
  new Worker(code, { eval: true }).unref();
}

const send = (reply: AnalyzerReply): void => void process.send?.(reply);

process.on('uncaughtException', (error) => send(failed('threw', error)));
process.on('disconnect', () => process.exit());
process.once('message', (request: AnalyzerRequest) => {
  endAfter(request.seconds + ORPHAN_GRACE_SECONDS);
  void replyTo(request).then(send);
});

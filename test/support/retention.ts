// What the tests of retention share.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PruneReport } from '@csvmill/worker';
import { expect } from 'vitest';
import { csvmill } from './command.js';
import { until, type Service } from './service.js';

export function dayTable(day: number, rows = 40) {
  const lines = Array.from(
    { length: rows },
    (_, row) => `${100 * day + row},${20 + ((row * 37 + day * 11) % 101) / 10}`,
  );
  return `id,level\n${lines.join('\n')}\n`;
}

export function retentionOf(service: Service, settings?: object) {
  const { folder: cwd, env } = service;
  if (settings) writeFileSync(join(cwd, 'csvmill.json'), JSON.stringify(settings));
  const run = (args: string[], more = {}) => csvmill(args, { cwd, env: { ...env, ...more } });
  return {
    run,
    /** `reasons` has each kept file's. */
    async prune(args = ['--keep-days=0'], more = {}) {
      const { code, stdout, stderr } = await run(['prune', '--json', ...args], more);
      expect(code, stderr + stdout).toBe(0);
      const report = JSON.parse(stdout) as PruneReport & { bytes: number; files: number };
      const reasons = Object.fromEntries(report.kept.map(({ file, reason }) => [file, reason]));
      return { ...report, names: report.removed.map(({ file }) => file).sort(), reasons };
    },
    /** Waits for a file to be done, with these rows if given. */
    done: (file: string, rows?: number) =>
      until(async () => {
        const status = await service.status(file);
        const isDone = status?.state === 'done' && (!rows || status.summary?.rows === rows);
        return isDone ? status : undefined;
      }),
    pruned: (file: string) =>
      until(async () => {
        const status = await service.status(file);
        return status?.prunedAt && status.state === 'done' ? status : undefined;
      }),
  };
}

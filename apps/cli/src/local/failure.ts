import { oneLine } from '@csvmill/pipeline';

export interface ReportedFailure {
  code: string;
  cause: string;
  remedy: string;
  line?: number;
}

const NO_PERMISSION = [
  'results-not-writable',
  'Choose another folder with --out, or give this one write permission.',
];
const NO_ROOM = ['disk-full', 'Make room on the disk, or choose another with --out.'];
const DISK_ERROR = ['disk-error', 'Check the disk or the mount, or choose another with --out.'];
const SYSTEM_FAULTS: Record<string, string[]> = {
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EROFS: NO_PERMISSION,
  ENOTDIR: NO_PERMISSION,
  EEXIST: NO_PERMISSION,
  ENOSPC: NO_ROOM,
  EDQUOT: NO_ROOM,
};
const INTERNAL_ERROR = [
  'internal-error',
  'This is a fault in csvmill. Please report it, with the file if you can.',
];

export function failureOf(error: unknown): ReportedFailure {
  const { name, code = '', message, remedy, line } = error as Partial<ReportedFailure> & Error;
  if (remedy) return { code, cause: message, remedy, line };
  const [known, advice] =
    SYSTEM_FAULTS[code] ?? (name === 'FlushError' ? DISK_ERROR : INTERNAL_ERROR);
  return { code: known, cause: `${message}.`, remedy: advice };
}

/** Says on stderr why a file failed, and makes the command exit with 1. */
export function printFailure(file: string, { code, cause, remedy, line }: ReportedFailure): void {
  console.error(
    oneLine(`${line === undefined ? file : `${file}:${line}`}: ${code}: ${cause} ${remedy}`),
  );
  process.exitCode = 1;
}

export function reportFailure(file: string, error: unknown): ReportedFailure {
  const failure = failureOf(error);
  printFailure(file, failure);
  if (process.env.CSVMILL_DEBUG) console.error(error);
  return failure;
}

// How a file is written, and how each part of that was decided.

/** One thing that was worked out about the file, and the setting that overrides it. */
export interface DetectedSetting {
  setting: string;
  value: string;
  reason: string;
}

export interface Dialect {
  compression: 'gzip' | 'bzip2' | 'xz' | 'zstd' | null;
  encoding: string;
  bom: boolean;
  /** `null` for a single column. */
  delimiter: string | null;
  /** Runs of blanks separate the cells. */
  aligned: boolean;
  quote: string | null;
  escape: 'double' | 'backslash';
  lineEnd: string;
  /** Lines above the header, or above the data if there is none. */
  skipLines: number;
  headerRows: number;
  timezone: string;
  decisions: DetectedSetting[];
}

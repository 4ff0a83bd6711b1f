// The benchmark's data. The same arguments give the same bytes, so files are made once and kept.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { randomSource } from '../support/random.js';
import { xlsx } from '../support/workbooks.js';

export const HOME = join(tmpdir(), 'csvmill-bench');

const NAMES =
  'reading,taken,buoy,north,east,water,battery,air,swell,spray,counts,trace,healthy,packet,remark';
const REMARKS = [
  '',
  '',
  '',
  'hull scraped',
  'mooring checked',
  '"foggy, no wind"',
  '"flagged ""drift"""',
  '"see\nlog"',
];
const ROWS_PER_WRITE = 10_000;

/** Buoy readings: ten numeric columns, a time, a boolean and three of text, in about 123 bytes a row. */
function* buoyLines(rows: number, seed: number, european: boolean) {
  const { uniform, normal, exponential } = randomSource(seed);
  const below = (limit: number) => Math.floor(uniform() * limit);
  const delimiter = european ? ';' : ',';
  const local = (text: string) => (european ? text.replace('.', ',') : text);
  const sometimes = (text: string) => (uniform() < 0.02 ? '' : text);
  yield NAMES.replaceAll(',', delimiter);
  for (let row = 0; row < rows; row++) {
    const taken = new Date(Date.UTC(2023, 0, 1) + 15_000 * row).toISOString();
    const day = taken.slice(0, 10);
    yield [
      row + 1,
      `${european ? day.split('-').reverse().join('.') : day} ${taken.slice(11, 19)}`,
      `${european ? 'großboje' : 'seaboard'}-${10 + below(200)}`,
      local((50 + 12 * uniform()).toFixed(6)),
      local((40 * uniform() - 12).toFixed(6)),
      sometimes(local((11 + 5 * Math.cos((2 * Math.PI * row) / 5760) + 2.5 * normal()).toFixed(2))),
      sometimes(String(15 + below(85))),
      local((1010 + 9 * normal()).toFixed(1)),
      local((5 * Math.sqrt(exponential())).toFixed(2)),
      uniform() < 0.75 ? 0 : local((3 * exponential()).toFixed(1)),
      Math.round(450 * Math.exp(normal())),
      local((1e-5 * Math.exp(3 * normal())).toExponential(6)),
      uniform() < 0.96,
      `P${(36 ** 7 + below(2 ** 20) * 2 ** 20 + below(2 ** 20)).toString(36)}`,
      REMARKS[below(REMARKS.length)],
    ].join(delimiter);
  }
}

function* wideLines(columns: number, rows: number) {
  const { normal } = randomSource(columns);
  const line = (cell: (column: number) => string) =>
    Array.from({ length: columns }, (_, column) => cell(column)).join();
  yield line((column) => `probe_${column}`);
  for (let row = 0; row < rows; row++) yield line((column) => (column + 5 * normal()).toFixed(3));
}

/** Support tickets: an id and three quoted texts, some with commas, quotes and line breaks. */
function* quotedLines(rows: number) {
  const { uniform } = randomSource(2);
  const below = (limit: number) => Math.floor(uniform() * limit);
  const words = Array.from({ length: 5000 }, () =>
    below(26 ** 6)
      .toString(26)
      .replace(/\d/g, 'e'),
  );
  const joints = [...Array<string>(40).fill(' '), ', ', ', ', ', ', ' ""ok"" ', '.\n'];
  const text = (count: number) =>
    `"${Array.from({ length: count }, () => words[below(words.length)]).reduce((all, word) => all + joints[below(joints.length)] + word)}"`;
  yield 'ticket,customer,subject,message';
  for (let row = 0; row < rows; row++)
    yield [row + 1, text(2), text(3), text(5 + below(12))].join();
}

/** Hourly readings of several stations, one station a row, in about 50 bytes a row. */
function* longFormLines(series: number, length: number) {
  const { normal } = randomSource(series);
  const levels = Array.from({ length: series }, () => 100 + 20 * normal());
  yield 'time,station,temperature,level,flow';
  for (let hour = 0; hour < length; hour++) {
    const time = new Date(Date.UTC(2023, 0, 1, hour)).toISOString().slice(0, 19);
    for (let at = 0; at < series; at++) {
      const temperature = 12 + 4 * Math.sin((2 * Math.PI * hour) / 24) + normal();
      const values = [temperature, (levels[at] += 0.2 * normal()), 30 * Math.exp(0.3 * normal())];
      yield [time, `station-${at}`, ...values.map((value) => value.toFixed(2))].join();
    }
  }
}

/** Tables one below another, each with a title and names of its own. */
function* blockLines(blocks: number, rows: number) {
  const { uniform } = randomSource(blocks);
  for (let block = 0; block < blocks; block++) {
    const letter = String.fromCharCode(97 + block);
    if (block > 0) yield '';
    yield `Section ${letter}`;
    yield ['north', 'east', 'depth', 'speed'].map((name) => `${name}_${letter}`).join();
    for (let row = 0; row < rows; row++)
      yield [0, 1, 2, 3].map(() => (50 * uniform()).toFixed(3)).join();
  }
}

function kept(name: string, lines: Iterable<string>) {
  const path = join(HOME, name);
  if (existsSync(path)) return path;
  mkdirSync(HOME, { recursive: true });
  const descriptor = openSync(`${path}.part`, 'w');
  const batch: string[] = [];
  const flush = () => writeSync(descriptor, batch.splice(0).join(''), null, 'latin1');
  for (const line of lines) if (batch.push(`${line}\n`) === ROWS_PER_WRITE) flush();
  flush();
  closeSync(descriptor);
  renameSync(`${path}.part`, path);
  return path;
}

export const buoyTable = (rows: number) => kept(`buoys-${rows}.csv`, buoyLines(rows, 1, false));
/** With semicolons, decimal commas, dates such as 31.01.2023, and Windows-1252. */
export const europeanTable = (rows: number) =>
  kept(`european-${rows}.csv`, buoyLines(rows, 1, true));
export const wideTable = (columns: number, rows: number) =>
  kept(`wide-${columns}-${rows}.csv`, wideLines(columns, rows));
export const blockTable = (blocks: number, rows: number) =>
  kept(`blocks-${blocks}-${rows}.csv`, blockLines(blocks, rows));
export const quotedTable = (rows: number) => kept(`quoted-${rows}.csv`, quotedLines(rows));
export const longFormTable = (series: number, length: number) =>
  kept(`long-form-${series}-${length}.csv`, longFormLines(series, length));

export function gzipped(source: string) {
  const path = `${source}.gz`;
  if (!existsSync(path)) writeFileSync(path, gzipSync(readFileSync(source)));
  return path;
}

/** The buoy readings as Excel stores them, with serial dates and shared strings. */
export function buoyWorkbook(rows: number) {
  const path = join(HOME, `buoys-${rows}.xlsx`);
  if (existsSync(path)) return path;
  const stored = (text: string) => {
    if (/^\d{4}-/.test(text))
      return { value: Date.parse(`${text}Z`) / 86_400_000 + 25_569, format: 'yyyy-mm-dd hh:mm:ss' };
    if (text === 'true' || text === 'false') return text === 'true';
    return text === '' ? null : Number.isNaN(Number(text)) ? text : Number(text);
  };
  const records: string[][] = parse(buoyText(rows, 1));
  mkdirSync(HOME, { recursive: true });
  writeFileSync(path, xlsx(records.map((cells) => cells.map(stored))));
  return path;
}

export const SMALL_ROWS = 25;
export const buoyText = (rows: number, seed: number) =>
  `${[...buoyLines(rows, seed, false)].join('\n')}\n`;

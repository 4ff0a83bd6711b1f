// Sums up each line of a column file in the SCAN_FIELDS integers that `TextScan` tallies. It stops
// at each character that is not a plain byte, and goes on when the caller has classified it.
import {
  FOLDED_SHIFT,
  ITSELF,
  MIX_A,
  MIX_B,
  PART_SHIFT,
  RESULTS,
  ROWS_READ,
  SCAN_END,
  SCAN_FIELDS,
  SCAN_FINGERPRINT,
  SCAN_LENGTH,
  SCAN_SHAPE,
  SCAN_SUCCESSIONS,
  START,
} from '../../src/core/kernels/contract';
import { LF } from '../bytes';

const FNV_PRIME = 0x01000193;

/** For each byte, its traits as a 32-bit integer; 0 unless it is plain. */
let plainBytes: usize = 0;
let text: usize = 0;
let summaries: usize = 0;
/** The part in a word of the character before the one at which the kernel stopped. */
let partBefore = START;

function save(line: i32, a: i32, b: i32, shape: i32, length: i32, successions: i32): void {
  const summary = summaries + 4 * SCAN_FIELDS * line;
  store<i32>(summary, a, 4 * SCAN_FINGERPRINT);
  store<i32>(summary, b, 4 * SCAN_FINGERPRINT + 4);
  store<i32>(summary, shape, 4 * SCAN_SHAPE);
  store<i32>(summary, length, 4 * SCAN_LENGTH);
  store<i32>(summary, successions, 4 * SCAN_SUCCESSIONS);
}

export function startScan(plainBytesAt: usize, textAt: usize, summariesAt: usize): void {
  plainBytes = plainBytesAt;
  text = textAt;
  summaries = summariesAt;
  partBefore = START;
  save(0, 1, 1, 1, 0, 0);
  store<i32>(RESULTS + 4 * ROWS_READ, 0);
}

/**
 * Takes the character `code` with its traits, unless they are 0, and then the bytes from `from` on.
 * Returns where it stopped. ROWS_READ holds the number of finished lines.
 */
export function scanTexts(from: usize, end: usize, code: i32, traitsOfCode: i32): usize {
  const table = plainBytes;
  let line = load<i32>(RESULTS + 4 * ROWS_READ);
  const summary = summaries + 4 * SCAN_FIELDS * line;
  let a = load<i32>(summary, 4 * SCAN_FINGERPRINT);
  let b = load<i32>(summary, 4 * SCAN_FINGERPRINT + 4);
  let shape = load<i32>(summary, 4 * SCAN_SHAPE);
  let length = load<i32>(summary, 4 * SCAN_LENGTH);
  let successions = load<i32>(summary, 4 * SCAN_SUCCESSIONS);
  let previous = partBefore;
  if ((traitsOfCode & ITSELF) === ITSELF) shape = (shape ^ code) * FNV_PRIME;

  let at = from;
  for (let traits = traitsOfCode; at < end; traits = 0) {
    if (traits === 0) traits = load<i32>(table + 4 * load<u8>(at++));
    for (; traits !== 0; traits = load<i32>(table + 4 * load<u8>(at++)), length++) {
      const part = (traits >> PART_SHIFT) & 3;
      shape = (shape ^ (traits & ITSELF)) * FNV_PRIME;
      successions |= 1 << (4 * previous + part);
      previous = part;
      const folded = traits >> FOLDED_SHIFT;
      if (folded === 0) continue;
      a = (a ^ folded) * MIX_A;
      b = (rotl(b, 13) ^ folded) * MIX_B;
    }
    save(line, a, b, shape, length, successions);
    if (load<u8>(at - 1) !== LF) {
      at--;
      break;
    }
    store<usize>(summaries + 4 * SCAN_FIELDS * line++, at - 1 - text, 4 * SCAN_END);
    a = b = shape = 1;
    length = successions = 0;
    previous = START;
  }
  partBefore = previous;
  store<i32>(RESULTS + 4 * ROWS_READ, line);
  return at;
}

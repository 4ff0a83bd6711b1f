export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const CTRL_Z: u8 = 0x1a;
export const SPACE: u8 = 0x20;
export const QUOTE: u8 = 0x22;
export const DOLLAR: u8 = 0x24;
export const PLUS: u8 = 0x2b;
export const COMMA: u8 = 0x2c;
export const MINUS: u8 = 0x2d;
export const POINT: u8 = 0x2e;
export const ZERO: u8 = 0x30;
export const ONE: u8 = 0x31;
export const TWO: u8 = 0x32;
export const NINE: u8 = 0x39;
export const COLON: u8 = 0x3a;
export const CAPITAL_N: u8 = 0x4e;
export const CAPITAL_T: u8 = 0x54;
export const CAPITAL_Z: u8 = 0x5a;
export const BACKSLASH: u8 = 0x5c;
export const LOWER_A: u8 = 0x61;
export const LOWER_E: u8 = 0x65;
export const LOWER_N: u8 = 0x6e;
export const LOWER_R: u8 = 0x72;
export const LOWER_CASE: u8 = 0x20;

/** All ones in the lanes that hold the byte. */
export function lanesOf(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** One bit for each lane that holds no digit. */
export function nonDigits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.gt_u(i8x16.sub(bytes, i8x16.splat(ZERO)), i8x16.splat(9)));
}

/** One bit for each of the first lanes; at most 31. */
export function firstLanes(count: i32): i32 {
  return (1 << count) - 1;
}

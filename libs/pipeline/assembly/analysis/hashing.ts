/** 2^64 divided by the golden ratio. Multiplying by it mixes all bits into the highest ones. */
export const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

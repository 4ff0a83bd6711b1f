/** Smaller p-values depend more on the test's assumptions than on the data. */
const MIN_SHOWN = 0.001;

/** "< 0.001", "0.016" or "0.43". */
export function formatP(p: number): string {
  return p < MIN_SHOWN ? `< ${MIN_SHOWN}` : p.toFixed(p < 0.1 ? 3 : 2);
}

/** "p < 0.001" or "p = 0.016". */
export function statedP(p: number): string {
  return `p ${p < MIN_SHOWN ? '' : '= '}${formatP(p)}`;
}

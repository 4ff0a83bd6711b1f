import type { JSX } from 'preact';

export function FromSelect(props: { label?: string }): JSX.Element {
  return (
    <select name="from" aria-label={props.label}>
      <option value="">from the input file</option>
      <option value="analyze">from the stored columns</option>
      <option value="model">models and report only</option>
      <option value="report">report only</option>
    </select>
  );
}

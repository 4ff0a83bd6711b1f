import type { ComponentChildren, JSX } from 'preact';

interface Props {
  name: string;
  /** An empty one stands over a column of actions. */
  headings: string[];
  /** The headings of the columns that are aligned as numbers. */
  numbers?: string[];
  children: ComponentChildren;
}

export function Table({ name, headings, numbers = [], children }: Props): JSX.Element {
  const cells = headings.map((text) =>
    text ? <th class={numbers.includes(text) ? 'number' : undefined}>{text}</th> : <td />,
  );
  return (
    <div class="scroll">
      <table class={name}>
        <thead>
          <tr>{cells}</tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

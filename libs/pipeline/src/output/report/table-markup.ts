// The markup that the report's tables share.
import { formatCount } from '../../core/text/numbers.js';
import { html, joined, onLines, type Content, type Html } from './html.js';

/** Stands for the heading of a column of drawn marks, if it has no words. */
export const TRACK = { track: '' };

/** A text that starts with `#` heads a column of numbers, which is aligned right. */
export type Heading = Content | typeof TRACK;

export function headsNumbers(heading: Heading): heading is `#${string}` {
  return typeof heading === 'string' && heading.startsWith('#');
}

export function headingCell(heading: Heading): Html {
  if (headsNumbers(heading)) return html`<th class="n">${heading.slice(1)}</th>`;
  const isTrack = heading instanceof Object && 'track' in heading;
  return isTrack ? html`<th class="track">${heading.track}</th>` : html`<th>${heading}</th>`;
}

export function headings(...all: Heading[]): Content {
  return joined(all.map(headingCell), '\n');
}

/** `kind` is the class of the table. */
export function headedTable(heads: Content, rows: Content, kind?: string): Html {
  return html`<table${kind && html` class="${kind}"`}>
    <thead>
      <tr>
        ${heads}
      </tr>
    </thead>
    ${rows}
  </table>`;
}

/** A table that scrolls sideways where the page is too narrow for it. */
export function scrollingTable(heads: Content, rows: Content, kind?: string): Html {
  return html`<div class="scroll">${onLines(headedTable(heads, rows, kind))}</div>`;
}

/** Says how many rows were left out of a table, if any were. */
export function moreNote(count: number, more = 'more'): Html | false {
  return count > 0 && html`<p class="note">${formatCount(count)} ${more} are in profile.json.</p>`;
}

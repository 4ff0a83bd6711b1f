import { html } from '../html.js';

/** The quality section, and the columns' folds of values and formats. */
export const QUALITY_STYLE = html`
  <style>
    .scores tr > :nth-child(7) {
      padding-left: 32px;
    }
    .quality-parts,
    .tally-grid {
      display: grid;
      grid-template-columns: repeat(auto-fill, minmax(min(100%, 330px), 1fr));
      gap: 18px 40px;
      align-items: start;
    }
    .quality-parts {
      grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr));
      gap: 24px 56px;
      margin-top: 32px;
    }
    .quality-parts h3 {
      font-size: 15px;
    }
    .quality-parts .note {
      margin: 2px 0 6px;
    }
    .quality-parts > div,
    .tally-grid > div {
      break-inside: avoid;
    }
    .tally-grid td,
    .tally-grid th {
      padding-block: 3px;
    }
    .tally-grid th:first-child {
      width: 100%;
      color: var(--ink);
    }
  </style>
`;

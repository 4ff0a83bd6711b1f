import type { Profile } from '../profile/profile.js';
import { spark } from './charts/spark.js';
import { html } from './html.js';

export function reportPage(profile: Profile): string {
  const rows = profile.columns.map(
    (column) =>
      html`<tr>
        <th>${column.name}</th>
        <td>${column.type}</td>
        <td>${spark(column)}</td>
      </tr>`,
  );
  return html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" /><title>${profile.source.name}</title>
      <style>
        svg {
          width: 200px;
          height: 40px;
          stroke: steelblue;
          stroke-width: 0.8;
        }
      </style>
      <h1>${profile.source.name}</h1>
      <table>
        ${rows}
      </table>
    </html>`.source;
}

// What a dataset holds, and the ways to get it out. It needs the permission to read results.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { DatasetView } from '../../src/dataset-schemas.js';
import type { FeedView } from '../../src/feed-schemas.js';
import { useShared } from '../context.js';
import { Copyable } from '../copyable.js';
import { count, moment, relative } from '../format.js';
import { useLive } from '../server.js';
import { Table } from '../table.js';

type Props = { dataset: NonNullable<FeedView['dataset']> };

/** It is loaded again when the dataset changes. This only recovers from an error. */
const POLL_MS = 30_000;
/** About as high as the downloads beside them. */
const MAX_LISTED_AT_FIRST = 8;
const TYPE_NAMES: Record<string, string> = { int64: 'integer', int128: 'integer', time: 'seconds' };

const shellWord = (text: string): string =>
  /^[\w/:.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** The name is quoted, as it may be a word of SQL, such as `order`. */
function commandOf({ name, folder }: Props['dataset']): string {
  const out = folder.slice(0, -`/datasets/${name}`.length);
  return `csvmill query ${shellWord(`select * from "${name}" limit 10`)} --out ${shellWord(out)}`;
}

function Columns({ dataset: { columns, key } }: { dataset: DatasetView }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const shown = columns.slice(0, showsAll ? undefined : MAX_LISTED_AT_FIRST);
  return (
    <>
      <Table name="dataset-columns" headings={['Column', 'Type', 'Unit']}>
        {shown.map(({ name, type, unit, formerNames }) => (
          <tr key={name}>
            <th scope="row">
              {name} {key.includes(name) && <span class="state plain">key</span>}
              {formerNames.length > 0 && <small>formerly {formerNames.join(', ')}</small>}
            </th>
            <td class="muted">{TYPE_NAMES[type] ?? type}</td>
            <td>{unit}</td>
          </tr>
        ))}
      </Table>
      {shown.length < columns.length && (
        <button class="link" onClick={() => setShowsAll(true)}>
          Show all {count(columns.length)} columns
        </button>
      )}
    </>
  );
}

function Download(props: { label: string; path: string }): JSX.Element {
  const { label, path } = props;
  // Without `download`, a refusal shows its reason.
  return (
    <li>
      <span>{label}</span>
      {['CSV', 'Parquet'].map((format) => (
        <a
          key={format}
          href={`${path}.${format.toLowerCase()}`}
          aria-label={`${label} as ${format}`}
        >
          {format}
        </a>
      ))}
    </li>
  );
}

export function DatasetContent({ dataset }: Props): JSX.Element {
  const { now } = useShared();
  const { name, revision, reportedAt } = dataset;
  const path = `/api/datasets/${encodeURIComponent(name)}`;
  const { data, error } = useLive<DatasetView>(path, POLL_MS, `${revision} ${reportedAt}`);
  return (
    <div class="dataset-content">
      <div>
        <h3>Get it out</h3>
        <ul class="dataset-files">
          <Download label="Current rows" path={`${path}/data`} />
          <Download label="Revised values" path={`${path}/revisions`} />
          <li>
            <span>
              Analysis{' '}
              {data?.report && reportedAt && (
                <small title={moment(reportedAt)}>made {relative(reportedAt, now)}</small>
              )}
            </span>
            {data?.report && (
              <a href={data.report} target="_blank" aria-label="Report of the dataset">
                Report
              </a>
            )}
            {data?.profile && (
              <a href={data.profile} target="_blank" aria-label="Profile of the dataset">
                Profile
              </a>
            )}
            {data && !data.report && <small>not made yet</small>}
          </li>
        </ul>
        <Copyable name="the query" text={commandOf(dataset)} />
      </div>
      <div>
        {error && <p class="muted">{error.message}</p>}
        {data && <Columns dataset={data} />}
      </div>
    </div>
  );
}

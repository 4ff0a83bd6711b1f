// How far the dataset's table in PostgreSQL has got.
import type { JSX } from 'preact';
import type { FeedView } from '../../src/feed-schemas.js';
import { useShared } from '../context.js';
import { moment, relative } from '../format.js';

export function DatabaseLag({ table }: { table: NonNullable<FeedView['database']> }): JSX.Element {
  const { now } = useShared();
  const { name, behindSince, problem } = table;
  if (behindSince === null) {
    return <span title={`The table ${name}`}>{problem ? 'cannot be checked' : 'current'}</span>;
  }
  return (
    <span class={problem ? 'warn tinted' : ''} title={`The table ${name}, ${moment(behindSince)}`}>
      fell behind {relative(behindSince, now)}
    </span>
  );
}

export function DatabaseProblem({ feed }: { feed: FeedView }): JSX.Element | null {
  const problem = feed.database?.problem;
  if (!problem) return null;
  return (
    <p class={`${problem.isLasting ? 'bad' : 'warn'} tinted`} role="status">
      {problem.message} {!problem.isLasting && 'Loading goes on by itself once that has passed.'}
    </p>
  );
}

// The built-in analyzers. A new one is a file with its function, and an entry in `ANALYZERS`.
// Users' own analyzers run later, on the finished profile: see custom/.
import type { FileSettings } from '@csvmill/settings';
import type { Profile } from '../core/profile/profile.js';
import type {
  ColumnContext,
  ColumnAdditions,
  TableContext,
  TableAdditions,
} from './context/context.js';
import { mayBeExperiment } from './experiments/may-be-experiment.js';
import { holdsRecords } from './records/holds-records.js';

interface Analyzer<Context, Additions> {
  /** Loads the function on first use, so that a process pays only for what it runs. */
  load(): Promise<(context: Context) => Additions>;
}

interface TableAnalyzer extends Analyzer<TableContext, TableAdditions> {
  /** Letters and `-`. It is part of a task's id, so it is unique in its stage. */
  name: string;
  /** The analyzer whose task it shares, if most tables would leave one of its own empty. */
  sharesTaskOf?: string;
  /** Where this is false, it is not even loaded. */
  isNeeded?(profile: Profile, settings: FileSettings): boolean;
}

interface Scopes {
  /** Called once, in a task of its own if the table is large. It sees earlier stages only. */
  table: TableAnalyzer[];
  /** Called for each column. It sees what the entries above it found for that column. */
  column: Analyzer<ColumnContext, ColumnAdditions>[];
}

/** By stage, in the order in which they run, which is also the order of their fields in the profile. */
const ANALYZERS: Partial<Record<string, Scopes>> = {
  analyze: {
    table: [
      {
        name: 'quality',
        load: async () => (await import('./quality/table/inspect-table.js')).inspectTable,
      },
      {
        name: 'structure',
        async load() {
          const { findStructure } = await import('./structure/find-structure.js');
          return ({ workspace, profile }) => findStructure(workspace, profile);
        },
      },
      {
        name: 'categories',
        load: async () => (await import('./relations/choose-categories.js')).prepareCategories,
      },
    ],
    column: [
      { load: async () => (await import('./statistics/analyze-column.js')).analyzeStatistics },
      { load: async () => (await import('./quality/column/inspect-column.js')).inspectColumn },
      { load: async () => (await import('./statistics/purpose.js')).analyzePurpose },
    ],
  },
  model: {
    table: [
      {
        name: 'correlations',
        load: async () => (await import('./relations/correlations.js')).analyzeCorrelations,
      },
      {
        name: 'records',
        sharesTaskOf: 'correlations',
        isNeeded: (profile, { target }) => Boolean(target) || holdsRecords(profile),
        load: async () => (await import('./records/analyze-records.js')).analyzeRecords,
      },
      {
        name: 'across',
        sharesTaskOf: 'correlations',
        isNeeded: ({ structure }) => Boolean(structure?.axis.across),
        load: async () => (await import('./models/analyze-across.js')).analyzeAcross,
      },
      {
        name: 'experiment',
        sharesTaskOf: 'correlations',
        isNeeded: mayBeExperiment,
        load: async () => (await import('./experiments/analyze-experiment.js')).analyzeExperiment,
      },
    ],
    column: [
      { load: async () => (await import('./models/distribution-fits.js')).analyzeFits },
      { load: async () => (await import('./models/series-models.js')).analyzeSeries },
      { load: async () => (await import('./relations/groupings.js')).analyzeGroupings },
    ],
  },
};

export function analyzersOf<Scope extends keyof Scopes>(
  stage: string,
  scope: Scope,
): Scopes[Scope] {
  return ANALYZERS[stage]?.[scope] ?? [];
}

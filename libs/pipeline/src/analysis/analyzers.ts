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
import type { SeriesAnalyzer } from './context/series-context.js';
import { mayBeExperiment } from './experiments/may-be-experiment.js';
import { holdsRecords } from './records/holds-records.js';

interface Scopes {
  /** Called for each column. It sees what the entries above it found for that column. */
  column: (context: ColumnContext) => ColumnAdditions;
  /** Called once, in a task of its own if the table is large. It sees earlier stages only. */
  table: (context: TableContext) => TableAdditions;
}

export interface Analyzer<Scope extends keyof Scopes> {
  /** Letters and `-`. For a table analyzer it is part of a task's id, so it is unique in its stage. */
  name: string;
  stage: 'analyze' | 'model';
  scope: Scope;
  /** The table analyzer whose task it shares, if most tables would leave one of its own empty. */
  sharesTaskOf?: string;
  /** Where this is false, it is not even loaded. */
  isNeeded?(profile: Profile, settings: FileSettings): boolean;
  /** Loads the function on first use, so that a process pays only for what it runs. */
  load(): Promise<Scopes[Scope]>;
}

/** Called for each series of each measure, in this order. The forecast finds the season for the others. */
const SERIES_ANALYZERS: (() => Promise<SeriesAnalyzer>)[] = [
  async () => (await import('./models/analyze-forecast.js')).analyzeForecast,
  async () => (await import('./models/analyze-year.js')).analyzeYear,
  async () => (await import('./models/analyze-season-peaks.js')).analyzeSeasonPeaks,
  async () => (await import('./models/analyze-cycle.js')).analyzeCycle,
  async () => (await import('./models/analyze-trend.js')).analyzeTrend,
  async () => (await import('./models/analyze-course.js')).analyzeCourse,
  async () => (await import('./models/analyze-smoothing.js')).analyzeSmoothing,
  async () => (await import('./models/analyze-curve.js')).analyzeCurve,
  async () => (await import('./models/analyze-peaks.js')).analyzePeaks,
  async () => (await import('./models/analyze-changes.js')).analyzeChanges,
  async () => (await import('./models/analyze-events.js')).analyzeEvents,
];

/** In the order in which they run, which is also the order of their fields in the profile. */
const ANALYZERS: (Analyzer<'column'> | Analyzer<'table'>)[] = [
  {
    name: 'quality',
    stage: 'analyze',
    scope: 'table',
    load: async () => (await import('./quality/table/inspect-table.js')).inspectTable,
  },
  {
    name: 'structure',
    stage: 'analyze',
    scope: 'table',
    async load() {
      const { findStructure } = await import('./structure/find-structure.js');
      return ({ workspace, profile }) => findStructure(workspace, profile);
    },
  },
  {
    name: 'categories',
    stage: 'analyze',
    scope: 'table',
    load: async () => (await import('./relations/choose-categories.js')).prepareCategories,
  },
  {
    name: 'statistics',
    stage: 'analyze',
    scope: 'column',
    load: async () => (await import('./statistics/analyze-column.js')).analyzeStatistics,
  },
  {
    name: 'column-quality',
    stage: 'analyze',
    scope: 'column',
    load: async () => (await import('./quality/column/inspect-column.js')).inspectColumn,
  },
  {
    name: 'purpose',
    stage: 'analyze',
    scope: 'column',
    load: async () => (await import('./statistics/purpose.js')).analyzePurpose,
  },
  {
    name: 'correlations',
    stage: 'model',
    scope: 'table',
    load: async () => (await import('./relations/correlations.js')).analyzeCorrelations,
  },
  {
    name: 'records',
    stage: 'model',
    scope: 'table',
    sharesTaskOf: 'correlations',
    isNeeded: (profile, { target }) => Boolean(target) || holdsRecords(profile),
    load: async () => (await import('./records/analyze-records.js')).analyzeRecords,
  },
  {
    name: 'across',
    stage: 'model',
    scope: 'table',
    sharesTaskOf: 'correlations',
    isNeeded: ({ structure }) => Boolean(structure?.axis.across),
    load: async () => (await import('./models/analyze-across.js')).analyzeAcross,
  },
  {
    name: 'experiment',
    stage: 'model',
    scope: 'table',
    sharesTaskOf: 'correlations',
    isNeeded: mayBeExperiment,
    load: async () => (await import('./experiments/analyze-experiment.js')).analyzeExperiment,
  },
  {
    name: 'fits',
    stage: 'model',
    scope: 'column',
    load: async () => (await import('./models/distribution-fits.js')).analyzeFits,
  },
  {
    name: 'series',
    stage: 'model',
    scope: 'column',
    async load() {
      const analyzers = await Promise.all(SERIES_ANALYZERS.map((load) => load()));
      return (await import('./models/series-models.js')).analyzeEachSeries(analyzers);
    },
  },
  {
    name: 'groupings',
    stage: 'model',
    scope: 'column',
    load: async () => (await import('./relations/groupings.js')).analyzeGroupings,
  },
];

export function analyzersOf<Scope extends keyof Scopes>(
  stage: string,
  scope: Scope,
): Analyzer<Scope>[] {
  const chosen = ANALYZERS.filter((entry) => entry.stage === stage && entry.scope === scope);
  return chosen as Analyzer<Scope>[];
}

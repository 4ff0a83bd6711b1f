// Works out which parts a change of deliveries touches, and makes those anew in a scratch folder.
import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import type { Dataset, DatasetDelivery, Part, Span } from '../dataset.js';
import { withDuckDb } from '../duckdb.js';
import type { Plan, Reading } from '../plan/plan.js';
import {
  lowestOf,
  overlap,
  reachesInto,
  readPositions,
  spanAround,
  sqlInRange,
  type Range,
} from '../positions.js';
import type { DatasetFiles } from './dataset-files.js';
import { partRowsOf, PartWriter } from './part-writer.js';
import { RowTables } from './row-tables.js';

/** Up to so many parts' worth of incoming rows, each part can look through them all. More are sorted first. */
const MAX_UNSORTED_PARTS = 20;

const partName = (number: number): string => `part-${String(number).padStart(6, '0')}.parquet`;
const FIRST_PART: Part = {
  name: partName(1),
  from: null,
  rows: 0,
  data: { sha256: '', version: '' },
};

const idOf = ({ file, arrivedAt }: DatasetDelivery): string => `${arrivedAt} ${file}`;

/** How the deliveries that should be in the parts differ from those that are. */
interface Difference {
  parts: Part[];
  /** Those that must be made from nothing. */
  lost: Set<Part>;
  added: Reading[];
  /** Of the rows that must go. */
  removed: Span[];
  /** Of the deliveries that stay, and of the added ones once they are loaded. */
  spans: Map<Reading, Span>;
}

function differenceOf(
  { layout, readings }: Plan,
  before: Dataset | undefined,
  lost: Set<Part>,
): Difference {
  const was = new Map(
    before?.deliveries.flatMap((one, at) =>
      one.merged ? [[idOf(one), { ...one.merged, at }]] : [],
    ),
  );
  const spans = new Map<Reading, Span>();
  let last = -1;
  for (const reading of readings) {
    const merged = was.get(idOf(reading.delivery));
    // One that has changed places with another counts as removed and added.
    if (merged?.as !== reading.mark || merged.at < last) continue;
    last = merged.at;
    spans.set(reading, merged.span);
    was.delete(idOf(reading.delivery));
  }
  const added = readings.filter((reading) => !spans.has(reading));
  if (before?.layout !== layout)
    return { parts: [FIRST_PART], lost: new Set([FIRST_PART]), added, removed: [], spans };
  return {
    parts: before.parts,
    lost,
    added,
    removed: [...was.values()].map(({ span }) => span),
    spans,
  };
}

class PartMaker {
  private readonly tables: RowTables;

  constructor(
    private readonly database: DuckDBConnection,
    private readonly files: DatasetFiles,
    private readonly plan: Plan,
    private readonly difference: Difference,
  ) {
    this.tables = new RowTables(plan);
  }

  async make(partRows: number): Promise<Part[]> {
    const { database, tables, plan, files } = this;
    const { parts, lost, added, removed, spans } = this.difference;
    const areMany = (readings: Reading[]): boolean =>
      readings.reduce((sum, { delivery }) => sum + delivery.rows, 0) >
      MAX_UNSORTED_PARTS * partRows;
    await database.run(
      tables.create(areMany(plan.readings) ? join(files.scratch, 'incoming.duckdb') : undefined),
    );
    const known = [...spans.keys()];
    await this.load(added);
    const ends = 'readable(min(place)), readable(max(place))';
    for (const [rank, ...span] of await readPositions(
      database,
      `select rank, ${ends} from incoming group by rank`,
    ))
      spans.set(plan.readings[Number(rank)], span as Span);

    const touched = this.findTouched();
    const staying = known.filter((reading) => this.touches(reading, touched));
    // The usual case. The stored rows then stand in for all earlier deliveries, unless their keys are ambiguous.
    const areLater =
      removed.length === 0 &&
      staying.every(({ rank }) => rank < (added[0]?.rank ?? -1)) &&
      [...touched.keys()].every((part) => !lost.has(part) && !part.conflicts);
    if (!areLater) await this.load(staying);
    const lacking = [...staying, ...added].filter(({ lacks }) => lacks.length > 0);
    if (lacking.length > 0) await database.run(tables.noteLacking(lacking));
    if (areMany([...added, ...(areLater ? [] : staying)])) {
      await database.run('create or replace table loaded.incoming as from incoming order by place');
    }

    let number = Math.max(...parts.map(({ name }) => parseInt(name.slice('part-'.length))));
    const writer = new PartWriter(
      database,
      tables,
      plan,
      files.staged,
      () => partName(++number),
      partRows,
    );
    const made: Part[] = [];
    for (const part of parts) {
      const { range, span } = touched.get(part) ?? {};
      const changing = range && (areLater ? await this.incomingSpan(range) : span);
      if (!range || !changing) {
        made.push(part);
        continue;
      }
      const stored = lost.has(part) ? {} : await files.fetchPart(part);
      const own = await writer.rewrite({
        name: part.name,
        range,
        span: changing,
        areLater,
        ...stored,
      });
      if (own[0].data.sha256 === part.data.sha256) own[0].changed = part.changed;
      else if (own.length === 1 && !lost.has(part))
        own[0].changed = { since: part.data.sha256, span: changing };
      made.push(...own);
    }
    return made;
  }

  private async load(readings: Reading[]): Promise<void> {
    const paths = await this.files.fetchCopies(readings.map(({ delivery }) => delivery));
    const byShape = new Map<number, number[]>();
    for (const [at, { delivery }] of readings.entries()) {
      if (!byShape.get(delivery.shape)?.push(at)) byShape.set(delivery.shape, [at]);
    }
    for (const own of byShape.values()) {
      await this.database.run(
        this.tables.load(
          own.map((at) => readings[at]),
          own.map((at) => paths[at]),
        ),
      );
    }
  }

  /** The parts in which rows may change, each with its range and with the span of those rows. */
  private findTouched(): Map<Part, { range: Range; span: Span }> {
    const { parts, lost, added, removed, spans } = this.difference;
    const lowest = lowestOf(this.plan.sortType);
    const changed = [...removed, ...added.flatMap((reading) => [spans.get(reading) as Span])];
    return new Map(
      parts.flatMap((part, at) => {
        const range: Range = [part.from, parts[at + 1]?.from ?? null];
        const within = (lost.has(part) ? [...spans.values()] : changed).filter((span) =>
          reachesInto(span, range),
        );
        const span =
          spanAround(within) ?? (lost.has(part) ? ([lowest, lowest] satisfies Span) : undefined);
        return span ? [[part, { range, span }]] : [];
      }),
    );
  }

  private touches(reading: Reading, touched: ReturnType<PartMaker['findTouched']>): boolean {
    const own = this.difference.spans.get(reading) as Span;
    return [...touched.values()].some(
      ({ range, span }) => reachesInto(own, range) && overlap(own, span),
    );
  }

  private async incomingSpan(range: Range): Promise<Span | undefined> {
    const sql = `select readable(min(place)), readable(max(place)) from incoming where ${sqlInRange(range)} having count(*) > 0`;
    return (await readPositions(this.database, sql)).at(0) as Span | undefined;
  }
}

/** Gives all parts, and notes in each delivery whether and where its rows are in them. */
export async function makeParts(
  files: DatasetFiles,
  plan: Plan,
  before: Dataset | undefined,
  partRows = partRowsOf(plan),
): Promise<Part[]> {
  const lost =
    before?.layout === plan.layout ? await files.findLost(before.parts) : new Set<Part>();
  const difference = differenceOf(plan, before, lost);
  const { added, removed, spans } = difference;
  const parts =
    added.length + removed.length + difference.lost.size === 0
      ? difference.parts
      : await withDuckDb(files.scratch, (database) =>
          new PartMaker(database, files, plan, difference).make(partRows),
        );
  for (const [{ delivery, mark }, span] of spans) delivery.merged = { as: mark, span };
  return parts;
}

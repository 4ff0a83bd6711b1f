// Makes a part anew from its stored rows and the incoming ones. If they are too many for one, it makes several.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import type { Part, Position, Span } from '../dataset.js';
import { sha256Of } from '../local-files.js';
import type { Plan } from '../plan/plan.js';
import {
  comparePositions,
  readPositions,
  sqlInRange,
  sqlInSpan,
  sqlOfPosition,
  type Range,
} from '../positions.js';
import type { RowTables } from './row-tables.js';

/** About one row group. Writing it takes less time than starting DuckDB, so a day costs the same whatever the dataset's size. */
const MAX_PART_ROWS = 120_000;
/** A part of a wide table has fewer rows, so that it fits in memory several times. */
const MAX_PART_CELLS = 2_400_000;

export const partRowsOf = ({ columns }: Plan): number =>
  Math.min(MAX_PART_ROWS, Math.ceil(MAX_PART_CELLS / columns.length));

export interface PartChange {
  name: string;
  range: Range;
  /** Where rows change. */
  span: Span;
  /** The paths of its files, if they are sound. */
  data?: string;
  revisions?: string;
  /** The incoming rows are all later than the stored ones. Otherwise they are all that there is within `span`. */
  areLater: boolean;
}

export class PartWriter {
  constructor(
    private readonly database: DuckDBConnection,
    private readonly tables: RowTables,
    private readonly plan: Plan,
    /** Gets the folders `data` and `revisions`. */
    private readonly folder: string,
    private readonly newName: () => string,
    private readonly partRows: number,
  ) {
    for (const kind of ['data', 'revisions']) mkdirSync(join(folder, kind), { recursive: true });
  }

  /** The first keeps the name. Their files have no versions yet. */
  async rewrite({ name, range, span, data, revisions, areLater }: PartChange): Promise<Part[]> {
    await this.database.run(this.tables.readPart(data, revisions));
    const changing = sqlInSpan(span);
    const starts = [
      range[0],
      ...(await this.cutsOf(`${sqlInRange(range)} and ${changing}`, areLater)),
    ];
    const parts: Part[] = [];
    let from = range[0];
    for (const [at, start] of starts.entries()) {
      const next = starts.at(at + 1) ?? range[1];
      const inSlice = sqlInRange([start, next]);
      const keepsRevisions = this.plan.identity.length > 0;
      await this.database.run(`
        insert into merged from stored where ${inSlice} and not ${changing};
        insert into merged_revisions select * exclude (place) from stored_revisions
          where ${keepsRevisions ? `${inSlice} and (${areLater} or not ${changing})` : false};
        ${this.tables.merge(`
          from stored where ${inSlice} and ${changing} and ${areLater}
          union all from incoming where ${inSlice} and ${changing}`)}`);
      // Versions of the same rows may have made a slice much smaller than it seemed.
      const rows = await this.count('merged');
      if (rows < this.partRows / 2 && at < starts.length - 1) continue;
      parts.push(await this.write(parts.length === 0 ? name : this.newName(), from, rows));
      from = next;
    }
    return parts;
  }

  private async rowsOf(sql: string): Promise<Position[][]> {
    return (await this.database.runAndReadAll(sql)).getRows() as Position[][];
  }

  private async count(table: string): Promise<number> {
    return Number((await this.rowsOf(`select count(*) from ${table}`))[0][0]);
  }

  /**
   * Where further parts begin. Stored rows stay in their part until it has twice its size, since a reader misses them for a
   * moment while they move.
   */
  private async cutsOf(isIncoming: string, areLater: boolean): Promise<Position[]> {
    const places = `select place from incoming where ${isIncoming}
      union all select place from stored where ${areLater} or not (${isIncoming})`;
    const cuts = await readPositions(
      this.database,
      `
      select readable(place) from (
        select place, row_number() over (order by place) as number from (${places})
      ) where number % ${this.partRows} = 1 and place > (select min(place) from (${places})) group by place order by place`,
    );
    if (cuts.length === 0) return [];
    const [[stored, last]] = await readPositions(
      this.database,
      'select count(*)::DOUBLE, readable(max(place)) from stored',
    );
    if (stored === 0 || Number(stored) >= 2 * this.partRows) return cuts.flat();
    const later = cuts.flat().filter((cut) => comparePositions(cut, last) > 0);
    if (later.length === cuts.length) return later;
    const first = await readPositions(
      this.database,
      `select readable(place) from incoming where ${isIncoming} and place > ${sqlOfPosition(last)} order by place limit 1`,
    );
    return [...new Set([...first.flat(), ...later])];
  }

  /** Empties `merged` and `merged_revisions` into the part's files. */
  private async write(name: string, from: Position | null, rows: number): Promise<Part> {
    const { database, tables, plan } = this;
    const [data, revisions] = ['data', 'revisions'].map((kind) => join(this.folder, kind, name));
    const hasRevisions = from === null || (await this.count('merged_revisions')) > 0;
    const [conflict] = plan.identity.length > 0 ? await this.rowsOf(tables.conflicts()) : [];
    const [[unlikeRows]] =
      plan.identity.length > 0 ? await this.rowsOf(tables.unlikeRows()) : [[0]];
    await database.run(`
      ${tables.writeData(data)};
      ${hasRevisions ? tables.writeRevisions(revisions) : ''};
      create or replace table merged as from merged limit 0;
      create or replace table merged_revisions as from merged_revisions limit 0`);
    return {
      name,
      from,
      rows,
      data: { sha256: await sha256Of(data), version: '' },
      revisions: hasRevisions ? { sha256: await sha256Of(revisions), version: '' } : undefined,
      unlikeRows: Number(unlikeRows) || undefined,
      conflicts: conflict && {
        rows: Number(conflict[0]),
        file: String(conflict[1]),
        line: Number(conflict[2]),
      },
    };
  }
}

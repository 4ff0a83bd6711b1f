// The SQL that turns deliveries into rows and revisions. Within it a column is named `v` and its index. Each row also has
// its `place` (its position) and the `rank` of its delivery in the feed's order.
import { SQL_TYPES, sqlName, sqlParquet, sqlText } from '../duckdb.js';
import { uniqueNamer } from '../plan/join-columns.js';
import type { Plan, Reading } from '../plan/plan.js';
import { sqlAsText } from '../plan/values.js';
import { sqlMacroToRead, sqlPositionOf } from '../positions.js';

/** What a revision has after the key. */
const REVISION_COLUMNS = [
  ...['column', 'old', 'new', 'old_file', 'new_file'].map((name) => [name, 'VARCHAR']),
  ...['old_line', 'new_line'].map((name) => [name, 'BIGINT']),
];

export class RowTables {
  private readonly all: string[];
  private readonly values: string[];
  private readonly identity: string[];
  private readonly file: string;
  private readonly line: string;
  private readonly place: string;

  constructor(private readonly plan: Plan) {
    const { columns, valueCount, identity, sortedBy } = plan;
    const indexOf = (name: string): number => columns.findIndex((column) => column.name === name);
    this.all = columns.map((_, at) => `v${at}`);
    this.values = this.all.slice(0, valueCount);
    this.identity = identity.map((name) => this.all[indexOf(name)]);
    [this.file, this.line] = this.all.slice(-2);
    this.place = sqlPositionOf(this.all[indexOf(sortedBy)], plan.sortType);
  }

  /**
   * `incoming` holds rows of deliveries, `stored` those of a part, and `merged` those of the part that is being made.
   * With a path, `incoming` is kept in that file: DuckDB cannot sort a table in memory that is many times its limit.
   */
  create(path = ':memory:'): string {
    const typed = this.plan.columns.map(({ type }, at) => `v${at} ${SQL_TYPES[type]}`);
    const keys = this.identity.map((name) => typed[this.all.indexOf(name)]);
    const own = REVISION_COLUMNS.map(([name, type]) => `${sqlName(name)} ${type}`);
    return `
      ${sqlMacroToRead(this.plan.sortType)};
      create table no_rows (${typed.join()});
      attach ${sqlText(path)} as loaded;
      set search_path = 'memory,loaded';
      create table loaded.incoming as select *, ${this.place} as place, 0 as rank from no_rows;
      create table merged as from incoming;
      create table merged_revisions (${[...keys, ...own].join()});
      create table lacking (file VARCHAR, indexes INTEGER[])`;
  }

  /** Adds deliveries of one shape to `incoming`. `paths` are those of their copies. */
  load(readings: Reading[], paths: string[]): string {
    const indexes = new Map([...new Set(paths)].map((path, at) => [path, at]));
    const listed = readings.map(({ delivery, rank, date = 0, source = '' }, at) =>
      [indexes.get(paths[at]), rank, date, sqlText(source), sqlText(delivery.file)].join(),
    );
    const own = this.plan.columns
      .slice(this.values.length)
      .map(({ name, type }) =>
        name === '_date' ? `epoch_ms(date::BIGINT)::${SQL_TYPES[type]}` : name.slice(1),
      );
    return `
      insert into incoming
      select * exclude (rank), ${this.place}, rank from (
        select ${readings[0].values}, ${own.join()}, rank
        from ${sqlParquet([...indexes.keys()])}
        join (values (${listed.join('), (')})) listed (copy, rank, date, source, file) on copy = file_index
      ) copied (${this.all.join()})`;
  }

  /** A value in a column that the earlier delivery did not have is no revision. */
  noteLacking(readings: Reading[]): string {
    const lacking = new Map(readings.map(({ delivery, lacks }) => [delivery.file, lacks]));
    const rows = [...lacking].map(([file, lacks]) => `(${sqlText(file)}, [${lacks.join()}])`);
    return `insert into lacking values ${rows.join()}`;
  }

  /** Makes `stored` and `stored_revisions` of a part's files. */
  readPart(data?: string, revisions?: string): string {
    const names = [...this.identity, ...REVISION_COLUMNS.map(([name]) => sqlName(name))];
    const revised = revisions
      ? `${sqlParquet([revisions])} part (${names.join()})`
      : 'merged_revisions limit 0';
    return `
      create or replace table stored as select *, ${this.place} as place, -1 as rank
        from ${data ? `${sqlParquet([data])} part (${this.all.join()})` : 'no_rows'};
      create or replace table stored_revisions as
        select *, ${this.identity.length > 0 ? this.place : 'null'} as place from ${revised}`;
  }

  /**
   * Adds to `merged` the current ones of the rows that a query gives. The later row of a key replaces the earlier, and a
   * row that a delivery has twice counts once. But from the first delivery that has different rows for a key, nothing tells
   * which replaces which. From there on a row replaces only its equal. Rows that lack the key's first column all stay.
   */
  merge(rows: string): string {
    if (this.identity.length === 0) return `insert into merged ${rows}`;
    const { identity, values, file, line } = this;
    const changes = this.plan.columns.slice(0, values.length).map(({ name, type }, at) => {
      const [old, now] = [`earlier.v${at}`, `later.v${at}`];
      return `case when ${old} is distinct from ${now} then
        {number: ${at}, name: ${sqlText(name)}, old: ${sqlAsText(old, type)}, new: ${sqlAsText(now, type)}} end`;
    });
    return `
      create or replace table candidates as ${rows};
      create or replace table versions as
        with repeated as (
          select rowid as id, rank, ${line} as line, hash(${values.join()}) as digest, min(rowid) over same_key as key
          from candidates where ${identity[0]} is not null
          window same_key as (partition by ${identity.join()})
          qualify count(*) over same_key > 1
        ), counted as (
          select *, row_number() over (partition by key, rank, digest order by line) as occurrence,
            min(digest) over same_delivery <> max(digest) over same_delivery as conflicts
          from repeated window same_delivery as (partition by key, rank)
        ), judged as (
          select *, occurrence > 1 and not conflicts as is_twice,
            bool_or(conflicts) over (partition by key order by rank) as is_ambiguous
          from counted
        ), chained as (
          select *, if(is_twice or is_ambiguous, null, lead(id) over chain) as next, lead(digest) over chain as next_digest
          from judged window chain as (partition by key, is_twice, is_ambiguous order by rank)
        )
        select id, if(next_digest <> digest, next, null) as revised_by, is_twice or next is not null
          or row_number() over (partition by key, is_twice, next, digest, occurrence order by rank desc) > 1 as is_replaced
        from chained;
      insert into merged from candidates where rowid not in (select id from versions where is_replaced);
      insert into merged_revisions
        select ${identity.join()}, change.name, change.old, change.new, old_file, new_file, old_line, new_line from (
          select ${identity.map((name) => `later.${name}`).join()}, later.rank,
            earlier.${file} as old_file, later.${file} as new_file, earlier.${line} as old_line, later.${line} as new_line,
            unnest(list_filter([${changes.join()}], lambda one: one is not null)) as change
          from versions join candidates earlier on earlier.rowid = id join candidates later on later.rowid = revised_by
        ) left join lacking on file = old_file
        where change.old is not null or not list_contains(coalesce(indexes, []), change.number)
        order by rank, change.number`;
  }

  /** The number of rows in `merged` that share their key, and the file and line of one. */
  conflicts(): string {
    const { identity, file, line } = this;
    return `
      select count(*) over ()::DOUBLE, ${file}, ${line}::DOUBLE from (
        from merged where ${identity[0]} is not null qualify count(*) over (partition by ${identity.join()}) > 1
      ) order by place, ${file}, ${line} limit 1`;
  }

  /** How many rows were replaced by one that differs in each column but the key. */
  unlikeRows(): string {
    const others = this.values.filter((name) => !this.identity.includes(name));
    return `
      select count(*)::DOUBLE from (
        select 1 from merged_revisions where old is not null and new is not null
        group by ${this.identity.join()}, old_file, old_line, new_file having count(*) >= ${others.length}
      )`;
  }

  writeData(path: string): string {
    const named = this.plan.columns.map(({ name }, at) => `v${at} as ${sqlName(name)}`);
    const order = ['place', this.file, this.line].map((name) => `merged.${name}`);
    return `copy (select ${named.join()} from merged order by ${order.join()}) to ${sqlText(path)} (format parquet)`;
  }

  writeRevisions(path: string): string {
    const own = REVISION_COLUMNS.map(([name]) => name);
    const uniqueName = uniqueNamer(own);
    const keys = this.plan.identity.map(
      (name, at) => `${this.identity[at]} as ${sqlName(uniqueName(name))}`,
    );
    const order = [...this.identity, 'rowid'].map((name) => `merged_revisions.${name}`);
    return `
      copy (select ${[...keys, ...own.map(sqlName)].join()} from merged_revisions order by ${order.join()})
      to ${sqlText(path)} (format parquet)`;
  }
}

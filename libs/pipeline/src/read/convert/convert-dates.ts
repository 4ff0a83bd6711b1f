import { compactSeconds, DAY, serialSeconds } from '../cells/dates/calendar.js';
import type { CellKind, CellReader } from '../cells/cell-reader.js';
import type { TimeZone } from '../cells/dates/time-zone.js';
import type { DatetimeConversion } from '../plan/conversion.js';
import type { ColumnBuffers } from './column-buffers.js';
import { ValueConverter } from './converter.js';

export class DatetimeConverter extends ValueConverter {
  constructor(
    buffers: ColumnBuffers,
    writesLines: boolean,
    private readonly conversion: DatetimeConversion,
    private readonly zone: TimeZone,
  ) {
    super(buffers, writesLines);
  }

  put(kind: CellKind, cell: CellReader): string | undefined {
    const { date, number } = cell;
    if (kind === 'date') {
      const wall = date.wallTimeBy(this.conversion);
      if (Number.isNaN(wall)) return this.putInvalid('no such date or time');
      const offset = date.offsetBy(this.conversion);
      const problem = Number.isNaN(offset)
        ? this.putLocal(wall, date.clock === 0)
        : this.putValue(wall - offset);
      return problem ?? (date.hasNote ? 'flagged: read without its note' : undefined);
    }
    if (kind === 'number' && number.text === '') {
      const wall = number.whole ? compactSeconds(number.value) : NaN;
      if (!Number.isNaN(wall)) return this.putLocal(wall, wall % DAY === 0);
      const { numbers } = this.conversion;
      if (numbers === 'unix' && Number.isFinite(number.value)) return this.putValue(number.value);
      const serial = numbers === 'serial' ? serialSeconds(number.value) : NaN;
      if (!Number.isNaN(serial)) return this.putLocal(serial, serial % DAY === 0);
    }
    return this.isMissing(kind, cell) ? this.putMissing() : this.putInvalid('not a date');
  }

  private putLocal(wall: number, startsDay: boolean): string | undefined {
    const { zone } = this;
    let time = zone.toUnix(wall);
    // Where the clocks change at midnight, the day begins an hour later.
    if (Number.isNaN(time) && startsDay) time = zone.toUnix(wall + 3600);
    if (Number.isNaN(time)) return this.putInvalid('the clocks skip this time for daylight saving');
    if (zone.repeatsAfter > 0)
      this.result.repeatedTimes.push([this.buffers.rows, zone.repeatsAfter]);
    return this.putValue(time);
  }
}

export class TimeConverter extends ValueConverter {
  put(kind: CellKind, cell: CellReader): string | undefined {
    const clock = kind === 'time' ? cell.date.clock : kind === 'date' ? cell.date.dottedClock : NaN;
    if (!Number.isNaN(clock)) return this.putValue(clock);
    return this.isMissing(kind, cell) ? this.putMissing() : this.putInvalid('not a time');
  }
}

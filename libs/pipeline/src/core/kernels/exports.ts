// What the WebAssembly module offers.

/** Each kernel is documented in its source file. Addresses are offsets into `memory`. */
export interface Exports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  setSyntax(
    delimiter: number,
    quote: number,
    skipSpace: boolean,
    width: number,
    keyColumn: number,
  ): void;
  findRows(
    text: number,
    from: number,
    stop: number,
    line: number,
    cells: number,
    lines: number,
    escaped: number,
    maxRows: number,
  ): number;
  countLineEnds(from: number, end: number): number;
  setColumn(
    text: number,
    cells: number,
    width: number,
    rows: number,
    values: number,
    lines: number,
    writesLines: boolean,
  ): void;
  convertNumbers(row: number, mark: number, wholeOnly: boolean, low: number, high: number): number;
  convertDates(row: number, inUtc: boolean): number;
  convertTexts(row: number, known: number, tokenBytes: number): number;
  convertBooleans(row: number, known: number): number;
  findExtent(from: number, end: number, share: number): number;
  sumDeviations(from: number, end: number, centre: number, shrink: number): void;
  stepInwards(from: number, end: number, low: number, high: number): void;
  writeCsvRows(
    cursors: number,
    count: number,
    firstEnd: number,
    target: number,
    minBytes: number,
  ): number;
  sortValues(values: number, count: number, spare: number, ends: number): void;
  tallyValues(from: number, end: number, table: number, found: number, distinct: number): number;
  setDictionary(
    entries: number,
    size: number,
    text: number,
    textBytes: number,
    slots: number,
    slotCount: number,
  ): void;
  codeLines(from: number, end: number, firstRow: number, codes: number): number;
  startScan(plainBytes: number, text: number, summaries: number): void;
  scanTexts(from: number, end: number, code: number, traits: number): number;
  countEmptyLines(
    from: number,
    end: number,
    firstRow: number,
    rows: number,
    counts: number,
    bands: number,
  ): number;
  findOutermost(values: number, count: number): void;
  addCompensated(values: number, count: number, scale: number): void;
  addPowers(values: number, count: number, scale: number, centre: number): void;
  addLineSums(x: number, y: number, count: number, x0: number, y0: number, scale: number): void;
  addPhaseSums(
    sums: number,
    x: number,
    y: number,
    count: number,
    phases: number,
    phasesPerUnit: number,
    x0: number,
    y0: number,
    scale: number,
  ): void;
  centreValues(values: number, count: number, scale: number, centre: number, gaps: number): number;
  addProducts(a: number, b: number, count: number): void;
  findPowers(values: number, count: number, cosines: number, size: number, real: number): void;
  selectMedian(values: number, count: number): number;
  findMovingMeans(
    x: number,
    y: number,
    count: number,
    reach: number,
    last: number,
    centres: number,
    means: number,
    apart: number,
  ): number;
  removeCycleMeans(x: number, y: number, count: number, length: number, rest: number): void;
  logNormalCdf(z: number): number;
  addLogs(sorted: number, count: number, begun: number, near: number, centre: number): number;
  addAndersonDarling(
    sorted: number,
    count: number,
    begun: number,
    rank: number,
    n: number,
    width: number,
    scale: number,
    centre: number,
    spread: number,
  ): number;
  sumWeighted(scores: number, count: number, location: number, width: number): void;
  sumLogTerms(scores: number, count: number, location: number, width: number): number;
  widenStep(values: number, count: number): void;
  countRuns(sorted: number, count: number): void;
  setSeries(
    x: number,
    y: number,
    sums: number,
    count: number,
    middle: number,
    halfSpan: number,
    mean: number,
  ): void;
  fitStretch(start: number, end: number, price: number): number;
  findCut(start: number, end: number, price: number, margin: number): number;
  addResiduals(start: number, end: number, squares: number, steps: number): void;
}

// Loads the WebAssembly kernels (libs/pipeline/assembly). All callers in a thread share one memory,
// so each must copy its input in and its results out before any other code runs a kernel. V8 compiles
// the same bytes only once in a process, so the threads share the machine code.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { FREE, RESULTS, OVERRUN_BYTES } from './contract.js';
import type { Exports } from './exports.js';

const PAGE_BYTES = 1 << 16;

/** Node has WebAssembly, but its types come only with those of a browser. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

export class Kernels {
  readonly call: Exports;
  /** Views of the memory, valid until it next grows. */
  bytes: Buffer = Buffer.alloc(0);
  integers: Int32Array = new Int32Array();
  doubles: Float64Array = new Float64Array();

  constructor() {
    const binary = readFileSync(createRequire(import.meta.url).resolve('#kernels'));
    this.call = new WebAssembly.Instance(new WebAssembly.Module(binary), { math: Math }).exports;
    this.reserve(PAGE_BYTES);
  }

  /** Grows the memory to at least `end` bytes, keeping its content. */
  reserve(end: number): void {
    if (end <= this.bytes.length) return;
    const { memory } = this.call;
    const lacking = end - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.bytes = Buffer.from(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
  }

  /** Copies an array into the memory, and returns where the next region may begin. */
  put(array: ArrayBufferView, address = FREE): number {
    const next = addressAfter(address, array.byteLength);
    this.reserve(next);
    this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    return next;
  }

  /** A view of the memory, not a copy. */
  doublesAt(address: number, count: number): Float64Array {
    return this.doubles.subarray(address / 8, address / 8 + count);
  }

  /** A double among RESULTS. */
  sum(index: number): number {
    return this.doubles[RESULTS / 8 + index];
  }

  startSums(sums: number[]): void {
    this.doubles.set(sums, RESULTS / 8);
  }

  /** An integer among RESULTS. */
  result(index: number): number {
    return this.integers[RESULTS / 4 + index];
  }
}

/** Where the next region of memory may begin, after one of this size. */
export function addressAfter(start: number, size: number): number {
  return 16 * Math.ceil((start + size + OVERRUN_BYTES) / 16);
}

let instance: Kernels | undefined;

export function loadKernels(): Kernels {
  return (instance ??= new Kernels());
}

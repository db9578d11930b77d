import { spellingOf } from '../values/format.ts';
import type { Value } from '../values/value.ts';
import { ByteBuffer } from './byte-buffer.ts';
import { CellKind, END_MASK, KIND_SHIFT } from './chunk.ts';
import type { Field } from './field.ts';
import { WORD_MASKS } from './intern.ts';
import type { Rec } from './record.ts';
import { MISSING } from './shape.ts';

/** The kinds of cell whose bytes are their text. */
const LITERAL_KINDS = (1 << CellKind.Plain) | (1 << CellKind.Raw) | (1 << CellKind.PlainString);
/** An entry in `words` starts with its hash, its number and its length. */
const HEADER = 3;

/**
 * Numbers distinct lists of field values in order of appearance, comparing their text. It hashes the bytes of cells
 * where they lie, so no string is made for a record. Load a key, then `find` or `add` it.
 */
export class KeyTable {
  size = 0;
  /** Open addressing; each bucket is an offset into `words`, or 0. */
  private buckets = new Int32Array(64);
  /** The entries, then the loaded key: for each value, its length and its bytes. */
  private words = new Int32Array(256);
  private entry = 1;
  private end = 0;
  private hash = 0;
  private readonly scratch = new ByteBuffer(64);

  /** Loads the values of `fields`. False if the record lacks one. */
  load(record: Rec, fields: readonly Field[]): boolean {
    this.end = this.entry + HEADER;
    this.hash = 0;
    for (let i = 0; i < fields.length; i++) {
      const slot = fields[i].slotIn(record.shape);
      if (slot === MISSING) return false;
      const { cells, view } = record.chunk;
      const end = slot < 0 ? -1 : cells[record.base + slot + 1];
      if ((LITERAL_KINDS >> (end >>> KIND_SHIFT)) & 1) this.loadBytes(view, cells[record.base + slot], end & END_MASK);
      else this.loadValue(record.inSlot(slot));
    }
    return true;
  }

  loadValues(values: readonly Value[]): void {
    this.end = this.entry + HEADER;
    this.hash = 0;
    for (const value of values) this.loadValue(value);
  }

  private loadValue(value: Value): void {
    const { scratch } = this;
    scratch.length = 0;
    scratch.text(spellingOf(value));
    this.loadBytes(scratch.view, 0, scratch.length);
  }

  private loadBytes(view: DataView, start: number, end: number): void {
    if (this.end + end - start + 2 * HEADER > this.words.length) this.growWords(end - start);
    const { words } = this;
    let { hash, end: at } = this;
    words[at++] = end - start;
    for (let from = start; from < end; from += 4) {
      const word = view.getInt32(from, true) & WORD_MASKS[Math.min(end - from, 4)];
      words[at++] = word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hash = Math.imul(hash + 1, 0x85ebca6b);
    this.end = at;
  }

  /** The number of the loaded key, or -1. */
  find(): number {
    const entry = this.buckets[this.bucket()];
    return entry === 0 ? -1 : this.words[entry + 1];
  }

  /** Numbers the loaded key, which `find` did not find. */
  add(): number {
    const { words, entry } = this;
    words[entry] = this.hash;
    words[entry + 1] = this.size;
    words[entry + 2] = this.end - entry;
    this.buckets[this.bucket()] = entry;
    this.entry = this.end;
    if (++this.size * 2 > this.buckets.length) this.growBuckets();
    return this.size - 1;
  }

  /** The bucket that holds the loaded key, or the empty one where it belongs. */
  private bucket(): number {
    const { buckets, words, hash, entry } = this;
    const length = this.end - entry;
    const mask = buckets.length - 1;
    for (let bucket = (hash ^ (hash >>> 16)) & mask; ; bucket = (bucket + 1) & mask) {
      const other = buckets[bucket];
      if (other === 0) return bucket;
      if (words[other] !== hash || words[other + 2] !== length) continue;
      let i = HEADER;
      while (i < length && words[other + i] === words[entry + i]) i++;
      if (i === length) return bucket;
    }
  }

  private growWords(extra: number): void {
    const words = new Int32Array(this.words.length * 2 + extra);
    words.set(this.words);
    this.words = words;
  }

  private growBuckets(): void {
    const { words } = this;
    const buckets = new Int32Array(this.buckets.length * 4);
    const mask = buckets.length - 1;
    for (let entry = 1; entry < this.entry; entry += words[entry + 2]) {
      let bucket = (words[entry] ^ (words[entry] >>> 16)) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = entry;
    }
    this.buckets = buckets;
  }
}

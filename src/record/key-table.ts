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
/**
 * A bucket is a key's number plus one, or 0, and then its signature. That is the key itself if it is short, so that a
 * lookup touches one cache line; else it is minus its length, its hash, and its offset in `words`.
 */
const BUCKET = 4;
const SIGNATURE = 3;

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function hashOfSignature(a: number, b: number, c: number): number {
  return mix(mix(mix(a, b), a < 0 ? 0 : c), 0);
}

/**
 * Numbers distinct lists of field values in order of appearance, comparing their text. It hashes the bytes of cells
 * where they lie, so no string is made for a record. Load a key, then `find` or `add` it.
 */
export class KeyTable {
  size = 0;
  /** Open addressing. */
  private buckets = new Int32Array(64 * BUCKET);
  /** The long keys, then the loaded one from `start` to `end`: for each value, its length and its bytes. */
  private words = new Int32Array(256);
  private start = 0;
  private end = 0;
  private hash = 0;
  private readonly scratch = new ByteBuffer(64);

  /** Loads the values of `fields`. False if the record lacks one. */
  load(record: Rec, fields: readonly Field[]): boolean {
    this.end = this.start;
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
    this.end = this.start;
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
    if (this.end + end - start + 2 * BUCKET > this.words.length) this.growWords(end - start);
    const { words } = this;
    let { hash, end: at } = this;
    words[at++] = end - start;
    hash = (hash + end - start + 1) | 0;
    for (let from = start; from < end; from += 4) {
      const word = view.getInt32(from, true) & WORD_MASKS[Math.min(end - from, 4)];
      words[at++] = word;
      hash = mix(hash, word);
    }
    this.hash = hash;
    this.end = at;
  }

  /** The number of the loaded key, or -1. */
  find(): number {
    return this.buckets[this.bucket(false)] - 1;
  }

  /** Numbers the loaded key, which `find` did not find. Any `number` from 0 up may stand for the next in order. */
  add(number = this.size): number {
    this.buckets[this.bucket(true)] = number + 1;
    this.size++;
    if (this.end - this.start > SIGNATURE) this.start = this.end;
    if (this.size * 2 * BUCKET > this.buckets.length) this.growBuckets();
    return number;
  }

  /** The bucket that holds the loaded key, or the empty one where it belongs, which `signs` gives its signature. */
  private bucket(signs: boolean): number {
    const { buckets, words, start } = this;
    const length = this.end - start;
    const isLong = length > SIGNATURE;
    const a = isLong ? -length : length > 0 ? words[start] : 0;
    const b = isLong ? this.hash : length > 1 ? words[start + 1] : 0;
    const c = isLong ? start : length > 2 ? words[start + 2] : 0;
    const mask = buckets.length - BUCKET;
    let at = hashOfSignature(a, b, c) & mask;
    for (; buckets[at] !== 0; at = (at + BUCKET) & mask) {
      if (buckets[at + 1] !== a || buckets[at + 2] !== b) continue;
      const other = buckets[at + 3];
      let same = 0;
      if (isLong) while (same < length && words[other + same] === words[start + same]) same++;
      if (isLong ? same === length : other === c) return at;
    }
    if (signs) {
      buckets[at + 1] = a;
      buckets[at + 2] = b;
      buckets[at + 3] = c;
    }
    return at;
  }

  private growWords(extra: number): void {
    const words = new Int32Array(this.words.length * 2 + extra);
    words.set(this.words);
    this.words = words;
  }

  private growBuckets(): void {
    const old = this.buckets;
    const buckets = new Int32Array(old.length * 2);
    const mask = buckets.length - BUCKET;
    for (let from = 0; from < old.length; from += BUCKET) {
      if (old[from] === 0) continue;
      let at = hashOfSignature(old[from + 1], old[from + 2], old[from + 3]) & mask;
      while (buckets[at] !== 0) at = (at + BUCKET) & mask;
      for (let i = 0; i < BUCKET; i++) buckets[at + i] = old[from + i];
    }
    this.buckets = buckets;
  }
}

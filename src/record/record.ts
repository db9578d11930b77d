import { copyValue, type Value, type ValueMap } from '../values/value.ts';
import { type Chunk, NO_CHUNK } from './chunk.ts';
import { MISSING, Shape } from './shape.ts';

/** Stands for the owned values of a record that has none. It is never written to. */
export const NO_VALUES: Value[] = [undefined].slice(1);

/**
 * An ordered map from keys to values. (`Record` is taken in TypeScript.) A verb that has passed a record on must not
 * touch it again; `copy` makes a second one.
 */
export class Rec implements Iterable<[string, Value]> {
  constructor(
    public shape: Shape = Shape.EMPTY,
    public own: Value[] = NO_VALUES,
    public chunk: Chunk = NO_CHUNK,
    /** Where this record's cells start in `chunk.cells`. */
    public base = 0,
    /** Its number in the input, from 1; 0 for a record that a verb made. */
    public nr = 0,
  ) {}

  static from(entries: Iterable<readonly [string, Value]>): Rec {
    const record = new Rec();
    for (const [key, value] of entries) record.set(key, value);
    return record;
  }

  get keys(): readonly string[] {
    return this.shape.keys;
  }

  get size(): number {
    return this.shape.keys.length;
  }

  has(key: string): boolean {
    return this.shape.slotOf(key) !== MISSING;
  }

  /** The value of `key`, or absent. For a key that is known beforehand, a `Field` is quicker. */
  get(key: string): Value {
    return this.inSlot(this.shape.slotOf(key));
  }

  inSlot(slot: number): Value {
    if (slot < 0) return this.own[~slot];
    return slot === MISSING ? undefined : this.chunk.value(this.base + slot);
  }

  /** The value of `keys[position]`. */
  at(position: number): Value {
    return this.inSlot(this.shape.slots[position]);
  }

  values(): Value[] {
    return this.shape.slots.map((slot) => this.inSlot(slot));
  }

  /** Changes the value of `key` where it stands, or adds it last. */
  set(key: string, value: Value): this {
    const slot = this.shape.slotOf(key);
    if (slot < 0) this.own[~slot] = value;
    else this.extend(this.shape.withOwned(key), value);
    return this;
  }

  /** Takes `shape`, whose last owned slot is new and holds `value`. */
  extend(shape: Shape, value: Value): void {
    this.shape = shape;
    // The key only holds the place. `[value]` would be an array of doubles for a float, which V8 converts at great cost.
    if (shape.ownCount === 1) this.own = [shape.keys[0]];
    this.own[shape.ownCount - 1] = value;
  }

  /** Changes the value of `key` where it stands, or adds it first. */
  prepend(key: string, value: Value): this {
    const isNew = !this.has(key);
    this.set(key, value);
    if (isNew) this.move(key, 0);
    return this;
  }

  /** Puts `key`, if the record has it, at `position` among the other keys. */
  move(key: string, position: number): void {
    if (this.has(key)) this.shape = this.shape.withMoved(key, key, position);
  }

  remove(key: string): void {
    this.shape = this.shape.without(key);
  }

  /** Renames `key` where it stands. Another field named `newKey` is dropped. */
  rename(key: string, newKey: string): void {
    if (key === newKey || !this.has(key)) return;
    this.remove(newKey);
    this.shape = this.shape.withMoved(key, newKey, this.keys.indexOf(key));
  }

  /** Gives this record other contents, and keeps its place in the input. */
  replace(entries: Iterable<readonly [string, Value]>): this {
    const { shape, own } = Rec.from(entries);
    this.shape = shape;
    this.own = own;
    this.chunk = NO_CHUNK;
    return this;
  }

  /** A record that can be changed apart from this one. It shares the chunk, so it is cheap. */
  copy(): Rec {
    const own = this.own.length === 0 ? NO_VALUES : this.own.map(copyValue);
    return new Rec(this.shape.copy(), own, this.chunk, this.base, this.nr);
  }

  /** Lets go of the chunk. A verb that keeps a few records out of many calls this, so that the rest can be freed. */
  detach(): this {
    return this.chunk === NO_CHUNK ? this : this.replace(this);
  }

  toMap(): ValueMap {
    const { keys, slots } = this.shape;
    const map: ValueMap = new Map();
    for (let i = 0; i < keys.length; i++) map.set(keys[i], this.inSlot(slots[i]));
    return map;
  }

  /** The fields as they are now; changing the record meanwhile is safe. */
  [Symbol.iterator](): Iterator<[string, Value]> {
    return this.keys.map((key, i): [string, Value] => [key, this.at(i)]).values();
  }
}

/** Anything that takes records: a stage of the chain, or a writer. */
export interface RecordSink {
  push(record: Rec): void;
}

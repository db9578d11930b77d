import type { Value } from '../values/value.ts';
import { type Chunk, NO_CHUNK } from './chunk.ts';
import type { Rec } from './record.ts';
import { MISSING, perShape, type Shape } from './shape.ts';

/** A key that is known before the data is. It remembers its slot in the last shape that it saw. */
export class Field {
  private shape: Shape | undefined = undefined;
  private slot = MISSING;
  /** Where setting the field leads from `shape`. */
  private shapeAfterSet: Shape | undefined = undefined;

  constructor(readonly name: string) {}

  slotIn(shape: Shape): number {
    return shape === this.shape ? this.slot : this.bind(shape);
  }

  private bind(shape: Shape): number {
    this.shape = shape.isShared ? shape : undefined;
    this.shapeAfterSet = undefined;
    this.slot = shape.slotOf(this.name);
    return this.slot;
  }

  isIn(record: Rec): boolean {
    return this.slotIn(record.shape) !== MISSING;
  }

  /** The value, or absent. */
  get(record: Rec): Value {
    return record.inSlot(this.slotIn(record.shape));
  }

  set(record: Rec, value: Value): void {
    const slot = this.slotIn(record.shape);
    if (slot < 0) {
      record.own[~slot] = value;
      return;
    }
    const shape = this.shapeAfterSet ?? record.shape.withOwned(this.name);
    if (shape.isShared) this.shapeAfterSet = shape;
    record.extend(shape, value);
  }
}

/** Lets fields that read the same cell one after another decode it once. */
export class LastCell {
  private chunk = NO_CHUNK;
  private cell = -1;
  private value: Value = undefined;

  /** The same as `field.get(record)`. */
  get(field: Field, record: Rec): Value {
    const slot = field.slotIn(record.shape);
    const { chunk } = record;
    // Whoever reads a map may change it, so each gets its own.
    if (slot < 0 || slot === MISSING || chunk.hasCollections) return record.inSlot(slot);
    if (record.base + slot !== this.cell || chunk !== this.chunk) this.read(chunk, record.base + slot);
    return this.value;
  }

  private read(chunk: Chunk, cell: number): void {
    if (chunk !== this.chunk) this.chunk = chunk;
    this.cell = cell;
    this.value = chunk.value(cell);
  }
}

export function fieldsNamed(names: readonly string[]): Field[] {
  return names.map((name) => new Field(name));
}

/**
 * Makes a function that drops, reorders or renames a record's fields at the cost of one pointer change. `plan` is asked
 * once for each list of keys, and gives the keys to keep, in order; a pair keeps the field `source` as `key`.
 */
export function rearranger(
  plan: (keys: readonly string[]) => Iterable<string | readonly [key: string, source: string]>,
): (record: Rec) => void {
  const shapeAfter = perShape((shape) =>
    shape.rearranged(Array.from(plan(shape.keys), (entry) => (typeof entry === 'string' ? [entry, entry] : entry))),
  );
  return (record) => {
    record.shape = shapeAfter(record.shape);
  };
}

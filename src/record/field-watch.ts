import type { Rec, RecordSink } from './record.ts';
import { MISSING, type Shape } from './shape.ts';

/** How many of the keys that pass are kept, to choose a suggestion from. */
const MOST_KEYS = 5000;

/** What a watch has learned, as plain data. */
export interface Sightings {
  found: string[];
  keys: string[];
}

/**
 * Shows `look` each record that `sink` is given, until it returns true. The sink's own `push` is then put back, so the
 * records after that, which as a rule are all but the first, cost nothing.
 */
export function tap(sink: RecordSink, look: (record: Rec) => boolean): void {
  const { push } = sink;
  let isDone = false;
  const tapped = (record: Rec): void => {
    isDone ||= look(record);
    // Another tap may lie over this one.
    if (isDone && sink.push === tapped) sink.push = push;
    push.call(sink, record);
  };
  sink.push = tapped;
}

/** Finds out which of the fields that something reads are in none of its records. */
export class FieldWatch {
  readonly missing: Set<string>;
  readonly keys = new Set<string>();
  private readonly shapes = new WeakSet<Shape>();
  private shape: Shape | undefined = undefined;
  private news: Sightings | undefined = undefined;

  /** `reader` names it in messages. */
  constructor(
    readonly reader: string,
    names: Iterable<string>,
  ) {
    this.missing = new Set(names);
  }

  /** Says whether every field has been seen. */
  look({ shape }: Rec): boolean {
    if (shape !== this.shape && !this.shapes.has(shape)) this.learn(shape);
    if (shape.isShared) this.shape = shape;
    return this.missing.size === 0;
  }

  private learn(shape: Shape): void {
    if (shape.isShared) this.shapes.add(shape);
    const found = [...this.missing].filter((name) => shape.slotOf(name) !== MISSING);
    const keys = this.keys.size < MOST_KEYS ? shape.keys.filter((key) => !this.keys.has(key)) : [];
    if (found.length + keys.length === 0) return;
    this.add({ found, keys });
    this.news ??= { found: [], keys: [] };
    this.news = { found: this.news.found.concat(found), keys: this.news.keys.concat(keys) };
  }

  add({ found, keys }: Sightings): void {
    for (const name of found) this.missing.delete(name);
    for (const key of keys) if (this.keys.size < MOST_KEYS) this.keys.add(key);
  }

  /** What was learned since this was last called, for the watch on the main thread. */
  takeNews(): Sightings | undefined {
    const { news } = this;
    this.news = undefined;
    return news;
  }

  attach(sink: RecordSink): this {
    if (this.missing.size > 0) tap(sink, (record) => this.look(record));
    return this;
  }
}

import type { Rec } from '../../record/record.ts';
import { type Edit, Patch } from '../state/edits.ts';
import type { Row } from '../state/model.ts';
import type { Result } from './result.ts';

const CACHED_BLOCKS = 6;
const CACHED_ROWS = 300;

/** A result's records by their place. Only a few blocks are in memory at a time. */
export class Rows {
  /** For each block, the place of its first row. */
  private readonly starts: number[] = [];
  private total = 0;
  private readonly patch: Patch;
  private readonly cache = new Map<number, Rec[]>();
  private readonly recent = new Map<number, Row>();

  /** `edits` apply to a result that is the input itself, which then need not be read again. */
  constructor(
    readonly result: Result,
    readonly edits: readonly Edit[],
  ) {
    this.patch = new Patch(edits);
  }

  get count(): number {
    const { blocks, before } = this.result;
    for (let i = this.starts.length; i < blocks.length; i++) {
      this.starts.push(this.total);
      this.total += this.patch.countOf(before[i], blocks[i].count);
    }
    return this.total;
  }

  get columns(): readonly string[] {
    return this.patch.columns(this.result.columns);
  }

  /** The block that holds the row at `index`, and the place of its first row. */
  blockAt(index: number): { start: number; records: Rec[] } | undefined {
    if (index < 0 || index >= this.count) return undefined;
    const { starts, cache } = this;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= index) low = middle;
      else high = middle - 1;
    }
    const records = cache.get(low) ?? this.read(low);
    cache.delete(low);
    cache.set(low, records);
    if (cache.size > CACHED_BLOCKS) cache.delete(cache.keys().next().value ?? low);
    return { start: starts[low], records };
  }

  private read(block: number): Rec[] {
    const records = this.result.records(block);
    return this.edits.length === 0 ? records : records.flatMap((record) => this.patch.apply(record));
  }

  row(index: number): Row | undefined {
    if (this.recent.has(index)) return this.recent.get(index);
    const block = this.blockAt(index);
    const record = block?.records[index - block.start];
    if (record === undefined) return undefined;
    if (this.recent.size >= CACHED_ROWS) this.recent.clear();
    return this.recent.set(index, { id: record.nr, cells: record.toMap() }).get(index);
  }
}

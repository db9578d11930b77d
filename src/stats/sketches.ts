import { spellingOf } from '../values/format.ts';
import { isNumeric, toDouble, type Value } from '../values/value.ts';

const INDEX_BITS = 14;
const REGISTERS = 2 ** INDEX_BITS;
/** Up to this many distinct values are counted by their hashes, which is exact in practice and spares small groups. */
const FEW = 1000;

/** A 32-bit hash with MurmurHash3's final mixing. Each odd `multiplier` gives another. */
function hashOf(text: string, multiplier: number): number {
  let hash = multiplier;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), multiplier);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/**
 * Estimates the number of distinct values by HyperLogLog, with the estimator of Ertl (2017), which needs no table of
 * corrections. Its standard error is 1.04 / sqrt(REGISTERS), or 0.8%.
 */
export class DistinctSketch {
  private readonly hashes = new Set<number>();
  private registers: Uint8Array | undefined = undefined;

  add(value: Value): void {
    const text = spellingOf(value);
    const hash = (hashOf(text, 0x9e3779b1) % REGISTERS) * 2 ** 32 + hashOf(text, 0xcc9e2d51);
    if (this.registers) this.mark(hash);
    else if (this.hashes.add(hash).size > FEW) {
      for (const each of this.hashes) this.mark(each);
      this.hashes.clear();
    }
  }

  private mark(hash: number): void {
    this.registers ??= new Uint8Array(REGISTERS);
    const index = Math.floor(hash / 2 ** 32);
    this.registers[index] = Math.max(this.registers[index], Math.clz32(hash) + 1);
  }

  get estimate(): number {
    if (!this.registers) return this.hashes.size;
    let sum = 0;
    let unused = 0;
    for (const rank of this.registers) {
      if (rank === 0) unused++;
      else sum += 2 ** -rank;
    }
    sum += unused;
    for (let power = unused / REGISTERS, k = 0; k < 32; k++) {
      power *= power;
      sum += REGISTERS * power * 2 ** k;
    }
    return Math.round(REGISTERS ** 2 / (2 * Math.LN2 * sum));
  }
}

const RELATIVE_ERROR = 0.005;
const GROWTH = (1 + RELATIVE_ERROR) / (1 - RELATIVE_ERROR);
const LOG_GROWTH = Math.log(GROWTH);
/** Makes the bucket of the smallest double positive, so that a bucket's sign can be that of its numbers. */
const BUCKET_OFFSET = 2 ** 17;

/**
 * Estimates percentiles from counts in buckets whose bounds grow geometrically, as DDSketch does (Masson, Rim and Lee,
 * 2019). It holds 230 buckets for each power of ten that the numbers span, however many numbers there are.
 */
export class PercentileSketch {
  count = 0;
  private readonly counts = new Map<number, number>();
  private least = Number.POSITIVE_INFINITY;
  private greatest = Number.NEGATIVE_INFINITY;

  add(value: Value): void {
    const x = isNumeric(value) ? toDouble(value) : Number.NaN;
    if (Number.isNaN(x)) return;
    const bucket = x === 0 ? 0 : Math.sign(x) * (Math.ceil(Math.log(Math.abs(x)) / LOG_GROWTH) + BUCKET_OFFSET);
    this.counts.set(bucket, (this.counts.get(bucket) ?? 0) + 1);
    this.count++;
    this.least = Math.min(this.least, x);
    this.greatest = Math.max(this.greatest, x);
  }

  percentile(percent: number): number {
    let before = Math.floor((percent * this.count) / 100);
    if (before === 0) return this.least;
    if (before >= this.count - 1) return this.greatest;
    const buckets = [...this.counts].sort(([a], [b]) => a - b);
    let at = 0;
    while (before >= buckets[at][1]) before -= buckets[at++][1];
    const [bucket] = buckets[at];
    const middle = Math.sign(bucket) * GROWTH ** (Math.abs(bucket) - BUCKET_OFFSET) * (1 - RELATIVE_ERROR);
    return Math.max(this.least, Math.min(this.greatest, middle));
  }
}

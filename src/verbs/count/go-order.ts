// Miller ranks counts with Go's `sort.Slice`, which is Orson Peters's pattern-defeating quicksort. That sort is not
// stable, so ties come out as Miller has them only if every comparison and swap here falls where that of Go 1.19 does.

/** A range of up to this length is sorted by insertion. */
const SHORT = 12;
/** From this length on, a pivot is a median of three medians, and a nearly sorted range is mended in place. */
const LONG = 50;
const MOST_MENDS = 5;

const bitLength = (n: number): number => 32 - Math.clz32(n);

/** Ranges include their `start`, and not their `end`. */
class Sorter {
  readonly order: Uint32Array;
  /** How many pairs were out of order among those that gave the latest pivot. */
  private inversions = 0;

  constructor(private readonly keys: ArrayLike<number>) {
    this.order = Uint32Array.from(keys, (_, i) => i);
  }

  private less(i: number, j: number): boolean {
    return this.keys[this.order[i]] < this.keys[this.order[j]];
  }

  private swap(i: number, j: number): void {
    const { order } = this;
    const first = order[i];
    order[i] = order[j];
    order[j] = first;
  }

  /** `chances` is how many lopsided partitions it takes to give up on quicksort. */
  sort(start: number, end: number, chances: number): void {
    let isBalanced = true;
    let wasInPlace = true;
    while (end - start > SHORT) {
      const length = end - start;
      if (chances === 0) {
        this.heapSort(start, length);
        return;
      }
      if (!isBalanced) {
        this.scatter(start, length);
        chances--;
      }
      let pivot = this.pivotOf(start, length);
      const looksReversed = this.inversions === 12;
      if (looksReversed) {
        this.order.subarray(start, end).reverse();
        pivot = end - 1 - (pivot - start);
      }
      if (isBalanced && wasInPlace && (looksReversed || this.inversions === 0) && this.mend(start, end)) return;
      const isLeast = start > 0 && !this.less(start - 1, pivot);
      this.swap(start, pivot);
      if (isLeast) {
        start = this.partition(start, end, (i) => !this.less(start, i)).middle + 1;
        continue;
      }
      const { middle, swaps } = this.partition(start, end, (i) => this.less(i, start));
      this.swap(middle, start);
      wasInPlace = swaps === 0;
      isBalanced = Math.min(middle - start, end - middle) >= length >> 3;
      if (middle - start < end - middle) {
        this.sort(start, middle, chances);
        start = middle + 1;
      } else {
        this.sort(middle + 1, end, chances);
        end = middle;
      }
    }
    for (let i = start + 1; i < end; i++) this.sink(i, start);
  }

  /** Moves an item left, as far as `floor`, until it is in order. */
  private sink(position: number, floor: number): void {
    for (let i = position; i > floor && this.less(i, i - 1); i--) this.swap(i, i - 1);
  }

  /** Splits what follows `start`. `middle` is the last place of the left part. */
  private partition(start: number, end: number, goesLeft: (i: number) => boolean): { middle: number; swaps: number } {
    for (let left = start + 1, right = end - 1, swaps = 0; ; swaps++) {
      while (left <= right && goesLeft(left)) left++;
      while (left <= right && !goesLeft(right)) right--;
      if (left > right) return { middle: right, swaps };
      this.swap(left++, right--);
    }
  }

  private pivotOf(start: number, length: number): number {
    this.inversions = 0;
    const [a, b, c] = [1, 2, 3]
      .map((quarter) => start + quarter * (length >> 2))
      .map((i) => (length < LONG ? i : this.medianOf(i - 1, i, i + 1)));
    return this.medianOf(a, b, c);
  }

  private medianOf(...places: number[]): number {
    for (const i of [0, 1, 0]) {
      if (!this.less(places[i + 1], places[i])) continue;
      [places[i], places[i + 1]] = [places[i + 1], places[i]];
      this.inversions++;
    }
    return places[1];
  }

  /** Puts a few stray items in place, and tells whether that sorted the range. */
  private mend(start: number, end: number): boolean {
    for (let mends = 0, i = start + 1; mends < MOST_MENDS; mends++) {
      while (i < end && !this.less(i, i - 1)) i++;
      if (i === end) return true;
      if (end - start < LONG) return false;
      this.swap(i, i - 1);
      this.sink(i - 1, start);
      for (let j = i + 1; j < end && this.less(j, j - 1); j++) this.swap(j, j - 1);
    }
    return false;
  }

  /** Swaps the three middle items with others, picked by a xorshift generator that the length seeds. */
  private scatter(start: number, length: number): void {
    let state = BigInt(length);
    for (const offset of [-1, 0, 1]) {
      state = BigInt.asUintN(64, state ^ (state << 13n));
      state ^= state >> 17n;
      state = BigInt.asUintN(64, state ^ (state << 5n));
      this.swap(
        start + 2 * (length >> 2) + offset,
        start + (Number(BigInt.asUintN(bitLength(length), state)) % length),
      );
    }
  }

  private heapSort(start: number, length: number): void {
    const siftDown = (root: number, size: number): void => {
      for (let child = 2 * root + 1; child < size; root = child, child = 2 * root + 1) {
        if (child + 1 < size && this.less(start + child, start + child + 1)) child++;
        if (!this.less(start + root, start + child)) return;
        this.swap(start + root, start + child);
      }
    };
    for (let root = (length - 1) >> 1; root >= 0; root--) siftDown(root, length);
    for (let size = length - 1; size >= 0; size--) {
      this.swap(start, start + size);
      siftDown(0, size);
    }
  }
}

/** The positions of `keys`, from that of the least to that of the greatest. */
export function goOrder(keys: ArrayLike<number>): Uint32Array {
  const sorter = new Sorter(keys);
  sorter.sort(0, keys.length, bitLength(keys.length));
  return sorter.order;
}

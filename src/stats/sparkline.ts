const BLOCKS = '▁▂▃▄▅▆▇█';

/** The least and the greatest of some numbers. */
export function boundsOf(numbers: Iterable<number>): [low: number, high: number] {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const number of numbers) {
    if (number < low) low = number;
    if (number > high) high = number;
  }
  return [low, high];
}

/** A block for each number: the lowest for the least, and the highest for the greatest. */
export function sparklineOf(numbers: readonly number[] | Float64Array): string {
  const [low, high] = boundsOf(numbers);
  return Array.from(numbers, (number) => BLOCKS[Math.round(((number - low) / (high - low)) * 7) || 0]).join('');
}

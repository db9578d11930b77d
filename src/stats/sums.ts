import { add, divide } from '../values/arithmetic.ts';
import { float, isFloat, isNumeric, type Numeric, toDouble, type Value } from '../values/value.ts';

/** The sum of the numbers among some values: an exact int until a float or an overflow makes it a float. */
export class Sum {
  count = 0;
  private total = 0;
  private isFloat = false;
  /** The total, while it is an int that a double cannot hold. */
  private large: bigint | undefined = undefined;

  add(value: Value): void {
    if (!isNumeric(value)) return;
    this.count++;
    if (this.isFloat) this.total += toDouble(value);
    else this.addToInt(value);
  }

  private addToInt(value: Numeric): void {
    const sum = add(this.large ?? this.total, value) as Numeric;
    this.total = toDouble(sum);
    this.isFloat = isFloat(sum);
    this.large = typeof sum === 'bigint' ? sum : undefined;
  }

  get sum(): Numeric {
    return this.isFloat ? float(this.total) : (this.large ?? this.total);
  }

  get mean(): Value {
    return this.count === 0 ? '' : divide(this.sum, this.count);
  }
}

/** `a * b + c` without rounding the product, by Dekker's splitting. */
function fusedMultiplyAdd(a: number, b: number, c: number): number {
  const highHalf = (x: number): number => x * 134217729 - (x * 134217729 - x);
  const [aHigh, bHigh] = [highHalf(a), highHalf(b)];
  const product = a * b;
  const productError = aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
  const sum = product + c;
  const sumError = product - (sum - (sum - product)) + (c - (sum - product));
  return Number.isFinite(productError + sumError) ? sum + (sumError + productError) : sum;
}

/**
 * Sums of powers of the numbers among some values. Welford's method would lose fewer digits, but these formulas, in this
 * order of operations, give the digits that Miller prints.
 */
export class Moments {
  count = 0;
  private sum = 0;
  private squares = 0;
  private cubes = 0;
  private fourths = 0;

  add(value: Value): void {
    if (!isNumeric(value)) return;
    const x = toDouble(value);
    this.count++;
    this.sum += x;
    this.squares += x * x;
    this.cubes += x * x * x;
    this.fourths += x * x * x * x;
  }

  /** The sample variance. The figures in Miller's manual come from a build that fuses these two steps. */
  get variance(): number {
    const { count, sum, squares } = this;
    const mean = sum / count;
    return Math.max(0, fusedMultiplyAdd(-mean, fusedMultiplyAdd(-count, mean, 2 * sum), squares)) / (count - 1);
  }

  /** The third central moment over the cube of the sample standard deviation. */
  get skewness(): number {
    const { count, sum, squares, cubes } = this;
    const mean = sum / count;
    const variance = (squares - count * mean * mean) / (count - 1);
    const third = (cubes - mean * (3 * squares - 2 * count * mean * mean)) / count;
    return third / (variance * Math.exp(0.5 * Math.log(variance)));
  }

  /** The excess kurtosis of the values as a population. */
  get kurtosis(): number {
    const { count, sum, squares, cubes, fourths } = this;
    const mean = sum / count;
    const variance = (squares - count * mean * mean) / count;
    const fourth = (fourths - mean * (4 * cubes - mean * (6 * squares - 3 * count * mean * mean))) / count;
    return fourth / (variance * variance) - 3;
  }
}

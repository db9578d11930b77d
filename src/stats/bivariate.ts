export interface Line {
  slope: number;
  intercept: number;
}

interface Component {
  variance: number;
  direction: readonly [x: number, y: number];
}

const LOGISTIC_START: Line = { slope: -0.001, intercept: 0.002 };

/** The gradient of the logistic log-likelihood at `LOGISTIC_START`, and its Hessian negated. */
class NewtonSums {
  bySlope = 0;
  byIntercept = 0;
  xx = 0;
  x1 = 0;
  weights = 0;

  add(x: number, y: number): void {
    const chance = logistic(LOGISTIC_START.slope * x + LOGISTIC_START.intercept);
    const weight = chance * (1 - chance);
    this.bySlope += (y - chance) * x;
    this.byIntercept += y - chance;
    this.xx += weight * x * x;
    this.x1 += weight * x;
    this.weights += weight;
  }
}

/** Sums over pairs of numbers. The order of operations in each formula gives the digits that Miller prints. */
export class Pairs {
  count = 0;
  private x = 0;
  private y = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;
  private readonly newton: NewtonSums | undefined;

  constructor(isLogistic: boolean) {
    this.newton = isLogistic ? new NewtonSums() : undefined;
  }

  add(x: number, y: number): void {
    this.count++;
    this.x += x;
    this.y += y;
    this.xx += x * x;
    this.xy += x * y;
    this.yy += y * y;
    this.newton?.add(x, y);
  }

  get covariance(): number {
    const { count, x, y, xy } = this;
    const [xMean, yMean] = [x / count, y / count];
    return (xy - xMean * y - yMean * x + count * xMean * yMean) / (count - 1);
  }

  get covarianceMatrix(): [xx: number, xy: number, yy: number] {
    const { count, x, y, xx, xy, yy } = this;
    const entry = (product: number, a: number, b: number): number => (product - (a * b) / count) / (count - 1);
    return [entry(xx, x, x), entry(xy, x, y), entry(yy, y, y)];
  }

  get correlation(): number {
    const { count } = this;
    const deviation = (sum: number, squares: number): number =>
      Math.sqrt((squares - (sum / count) * (2 * sum - count * (sum / count))) / (count - 1));
    return this.covariance / deviation(this.x, this.xx) / deviation(this.y, this.yy);
  }

  get leastSquares(): Line {
    const { count, x, y, xx, xy } = this;
    const determinant = count * xx - x * x;
    return { slope: (count * xy - x * y) / determinant, intercept: (xx * y - x * xy) / determinant };
  }

  get rSquared(): number {
    const { count, x, y, xx, xy, yy } = this;
    const shared = count * xy - x * y;
    return (shared * shared) / ((count * xx - x * x) * (count * yy - y * y));
  }

  /** The eigenvectors of the covariance matrix, the principal one first, by one Jacobi rotation. */
  get components(): [Component, Component] {
    const [xx, xy, yy] = this.covarianceMatrix;
    const theta = (yy - xx) / (2 * xy);
    const tangent = xy === 0 ? 0 : (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;
    const along = (u: number, v: number): Component => ({
      variance: (u * xx + v * xy) * u + (u * xy + v * yy) * v,
      direction: [u, v],
    });
    const [first, second] = [along(cosine, 0 - sine), along(sine, cosine)];
    return Math.abs(first.variance) > Math.abs(second.variance) ? [first, second] : [second, first];
  }

  /** The line through the means along the principal component. */
  get principalLine(): Line {
    const [run, rise] = this.components[0].direction;
    const slope = rise / run;
    return { slope, intercept: this.y / this.count - slope * (this.x / this.count) };
  }

  /** The log-odds of y being 1. Like Miller, this takes one step of Newton's method, so it is short of the best fit. */
  get logisticLine(): Line {
    const { slope, intercept } = LOGISTIC_START;
    const { bySlope, byIntercept, xx, x1, weights } = this.newton ?? new NewtonSums();
    const determinant = xx * weights - x1 * x1;
    return {
      slope: slope + (weights * bySlope - x1 * byIntercept) / determinant,
      intercept: intercept + (xx * byIntercept - x1 * bySlope) / determinant,
    };
  }
}

export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

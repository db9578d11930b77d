/** Points joined by straight lines, with `xs` ascending. */
export interface Curve {
  xs: Float64Array;
  ys: Float64Array;
}

interface Root {
  x: number;
  direction: 'up' | 'down' | 'touch';
}

/** Puts points in order of x. Those that share an x keep their order along the line, whichever way it was drawn. */
export function curveThrough(xs: Float64Array, ys: Float64Array): Curve {
  if (xs.every((x, i) => i === 0 || xs[i - 1] <= x)) return { xs, ys };
  if (xs.every((x, i) => i === 0 || xs[i - 1] >= x)) return { xs: xs.slice().reverse(), ys: ys.slice().reverse() };
  const order = new Uint32Array(xs.length).map((_, i) => i).sort((a, b) => xs[a] - xs[b] || a - b);
  return { xs: xs.map((_, i) => xs[order[i]]), ys: ys.map((_, i) => ys[order[i]]) };
}

export function areaUnder({ xs, ys }: Curve): number {
  let area = 0;
  for (let i = 1; i < xs.length; i++) area += ((xs[i] - xs[i - 1]) * (ys[i] + ys[i - 1])) / 2;
  return area;
}

/** Where the curve meets `level`. Of a stretch that lies on it, both ends are given. */
export function* rootsOf({ xs, ys }: Curve, level: number): Generator<Root> {
  const side = (i: number): number => (i < 0 || i >= ys.length ? 0 : Math.sign(ys[i] - level));
  const directionOf = (change: number): Root['direction'] => (change > 0 ? 'up' : change < 0 ? 'down' : 'touch');
  for (let i = 0; i < xs.length; i++) {
    if (side(i) * side(i - 1) < 0) {
      const share = (level - ys[i - 1]) / (ys[i] - ys[i - 1]);
      yield { x: xs[i - 1] + share * (xs[i] - xs[i - 1]), direction: directionOf(side(i)) };
    } else if (side(i) === 0) {
      const first = i;
      while (ys[i + 1] === level) i++;
      const direction = directionOf(side(i + 1) - side(first - 1));
      yield { x: xs[first], direction };
      if (xs[i] > xs[first]) yield { x: xs[i], direction };
    }
  }
}

function withTiesAveraged({ xs, ys }: Curve): Curve {
  const [distinct, means] = [new Float64Array(xs.length), new Float64Array(xs.length)];
  let count = 0;
  for (let first = 0, end = 0; first < xs.length; first = end) {
    let sum = 0;
    while (xs[end] === xs[first]) sum += ys[end++];
    distinct[count] = xs[first];
    means[count++] = sum / (end - first);
  }
  return { xs: distinct.subarray(0, count), ys: means.subarray(0, count) };
}

/** Makes the function that gives the curve's height, or `undefined` beyond its ends. Points that share an x count as their mean. */
export function interpolator(curve: Curve): (x: number) => number | undefined {
  const { xs, ys } = withTiesAveraged(curve);
  return (x) => {
    let [low, high] = [0, xs.length - 1];
    if (!(x >= xs[low] && x <= xs[high])) return undefined;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (xs[middle] <= x) low = middle;
      else high = middle;
    }
    return x === xs[high] ? ys[high] : ys[low] + (ys[high] - ys[low]) * ((x - xs[low]) / (xs[high] - xs[low]));
  };
}

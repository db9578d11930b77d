/** What happens when every score from `threshold` up is called positive. */
interface Cut {
  threshold: number;
  truePositives: number;
  falsePositives: number;
}

/** A cut at each distinct score, from the highest down. The scores of each class must be ascending. */
export function* cutsOf(positives: Float64Array, negatives: Float64Array): Generator<Cut> {
  let [p, n] = [positives.length, negatives.length];
  while (p > 0 || n > 0) {
    const threshold = n === 0 || (p > 0 && positives[p - 1] > negatives[n - 1]) ? positives[p - 1] : negatives[n - 1];
    while (p > 0 && positives[p - 1] === threshold) p--;
    while (n > 0 && negatives[n - 1] === threshold) n--;
    yield { threshold, truePositives: positives.length - p, falsePositives: negatives.length - n };
  }
}

/** The chance that a positive outscores a negative, with a tie counting half. */
export function areaUnderRoc(positives: Float64Array, negatives: Float64Array): number {
  let area = 0;
  let last = { truePositives: 0, falsePositives: 0 };
  for (const cut of cutsOf(positives, negatives)) {
    area += (cut.falsePositives - last.falsePositives) * (cut.truePositives + last.truePositives);
    last = cut;
  }
  return area / (2 * positives.length * negatives.length);
}

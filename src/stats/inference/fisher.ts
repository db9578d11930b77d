import { logChoose } from './distributions.ts';
import { exactTableP } from './fisher-network.ts';
import { type Hypothesis, intervalFor, type TestResult, tailOf } from './result.ts';
import { rootBetween } from './roots.ts';
import type { Table } from './tables.ts';
import { sumOf } from './vectors.ts';

/** R's tolerance for the odds ratio, or for its inverse when it is above 1. */
const TOLERANCE = Number.EPSILON ** 0.25;

/** The odds ratio at which `excess`, which rises with it, is zero. */
function oddsWhere(excess: (odds: number) => number): number {
  const solve = (f: (x: number) => number, from: number): number => {
    const root = rootBetween(f, from, 1, TOLERANCE);
    // So near to zero, R's tolerance leaves no right digit.
    return root > 5 * TOLERANCE ? root : rootBetween(f, from, 1);
  };
  const atOne = excess(1);
  if (Math.abs(atOne) < 1e-12) return 1;
  return atOne > 0 ? solve(excess, 0) : 1 / solve((inverse) => excess(1 / inverse), Number.EPSILON);
}

/** With the margins fixed, the first cell has a hypergeometric distribution, tilted by the odds ratio. */
function twoByTwo({ counts, rowTotals, columnTotals, n }: Table, hypothesis: Hypothesis): TestResult {
  const { alternative } = hypothesis;
  const [[drawn], [white, black]] = [rowTotals, columnTotals];
  const least = Math.max(0, drawn - black);
  const [seen, last] = [counts[0][0] - least, Math.min(drawn, white) - least];
  const logs = Float64Array.from(
    { length: last + 1 },
    (_, i) => logChoose(white, least + i) + logChoose(black, drawn - least - i),
  );
  const chancesAt = (odds: number): Float64Array => {
    const chances = new Float64Array(last + 1);
    if (odds === 0) return chances.fill(1, 0, 1);
    const tilt = Math.log(odds);
    let top = -Infinity;
    for (let i = 0; i <= last; i++) top = Math.max(top, logs[i] + i * tilt);
    for (let i = 0; i <= last; i++) chances[i] = Math.exp(logs[i] + i * tilt - top);
    const total = sumOf(chances);
    for (let i = 0; i <= last; i++) chances[i] /= total;
    return chances;
  };
  const upTo = (odds: number): number => sumOf(chancesAt(odds).subarray(0, seen + 1));
  const from = (odds: number): number => sumOf(chancesAt(odds).subarray(seen));
  const meanAt = (odds: number): number => chancesAt(odds).reduce((sum, chance, i) => sum + chance * i, 0);

  const noLikelier = (): number => sumOf(chancesAt(1).filter((_, i) => logs[i] <= logs[seen] + 1e-7));
  const p = Math.min(1, { less: upTo, greater: from, 'two-sided': noLikelier }[alternative](1));
  const tail = tailOf(hypothesis);
  const interval = intervalFor(
    alternative,
    () => (seen === 0 ? 0 : oddsWhere((odds) => from(odds) - tail)),
    () => (seen === last ? Infinity : oddsWhere((odds) => tail - upTo(odds))),
    [0, Infinity],
  );
  if (seen === 0 || seen === last) return { n, p, estimate: seen === 0 ? 0 : Infinity, interval };
  return { n, p, estimate: oddsWhere((odds) => meanAt(odds) - seen), interval };
}

export function fisher(table: Table, hypothesis: Hypothesis): TestResult {
  const isTwoByTwo = table.rowTotals.length === 2 && table.columnTotals.length === 2;
  return isTwoByTwo ? twoByTwo(table, hypothesis) : { n: table.n, p: exactTableP(table) };
}

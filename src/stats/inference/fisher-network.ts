import { logFactorial } from './distributions.ts';
import { Unfit } from './result.ts';
import type { Table } from './tables.ts';
import { joined, sumOf } from './vectors.ts';

// Mehta and Patel's network (1983). A table is a path that fills one column at each step, and its weight is the product
// of 1 / count! over its cells. Weights are kept as logarithms.

const MOST_STEPS = 10_000_000;
const MOST_CELLS = 1000;
const SLACK = 1e-7;

/** All the ways to finish a table whose rows lack these counts. */
interface Node {
  /** Ascending, since the order of the rows makes no difference. */
  lacking: number[];
  lightest: number;
  heaviest: number;
  total: number;
  /** The paths that lead here and are still undecided: their chance in all, for each rounded weight. */
  arrivals: Map<number, { weight: number; chance: number }>;
}

class Network {
  private readonly stages: Map<string, Node>[];
  private readonly logFactorials: Float64Array;
  private steps = 0;

  constructor(
    private readonly columns: readonly number[],
    n: number,
  ) {
    this.stages = columns.map(() => new Map());
    this.logFactorials = Float64Array.from({ length: n + 1 }, (_, i) => logFactorial(i));
  }

  weightOf(counts: Iterable<number>): number {
    let weight = 0;
    for (const count of counts) weight -= this.logFactorials[count];
    return weight;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw tooLarge();
  }

  /** Visits each way to fill the column of `stage`. */
  private eachFilling(stage: number, lacking: number[], visit: (weight: number, next: Node) => void): void {
    const left = [...lacking];
    const fill = (row: number, wanted: number, available: number, weight: number): void => {
      if (row === lacking.length) {
        this.spend(lacking.length);
        visit(weight, this.nodeAt(stage + 1, left));
        return;
      }
      const later = available - lacking[row];
      for (let count = Math.max(0, wanted - later); count <= Math.min(wanted, lacking[row]); count++) {
        left[row] = lacking[row] - count;
        fill(row + 1, wanted - count, later, weight - this.logFactorials[count]);
      }
    };
    fill(0, this.columns[stage], sumOf(lacking), 0);
  }

  private nodeAt(stage: number, counts: readonly number[]): Node {
    const lacking = counts.toSorted((a, b) => a - b);
    const key = lacking.join();
    const known = this.stages[stage].get(key);
    if (known) return known;
    const total = this.weightOf(lacking) + this.weightOf(this.columns.slice(stage)) - this.weightOf([sumOf(lacking)]);
    const isLast = stage === this.columns.length - 1;
    const node: Node = { lacking, lightest: total, heaviest: isLast ? total : -Infinity, total, arrivals: new Map() };
    this.stages[stage].set(key, node);
    if (isLast) return node;
    this.eachFilling(stage, lacking, (weight, next) => {
      node.lightest = Math.min(node.lightest, weight + next.lightest);
      node.heaviest = Math.max(node.heaviest, weight + next.heaviest);
    });
    return node;
  }

  /** The chance of a table with these row totals whose weight is at most `limit`. */
  chanceUpTo(limit: number, rows: readonly number[]): number {
    let p = 0;
    const arrive = (node: Node, weight: number, chance: number): void => {
      if (weight + node.heaviest <= limit) p += chance;
      else if (weight + node.lightest <= limit) {
        const key = Math.round(weight * 1e9);
        node.arrivals.set(key, { weight, chance: chance + (node.arrivals.get(key)?.chance ?? 0) });
      }
    };
    arrive(this.nodeAt(0, rows), 0, 1);
    for (const [stage, nodes] of this.stages.entries()) {
      for (const { lacking, total, arrivals } of nodes.values()) {
        if (arrivals.size === 0) continue;
        this.eachFilling(stage, lacking, (step, next) => {
          this.spend(arrivals.size / 4);
          const share = Math.exp(step + next.total - total);
          for (const { weight, chance } of arrivals.values()) arrive(next, weight + step, chance * share);
        });
        arrivals.clear();
      }
    }
    return Math.min(1, p);
  }
}

function tooLarge(): Unfit {
  return new Unfit('the table is too large for the exact test; "test chisq" suits it');
}

/** The chance, with the margins fixed, of a table no likelier than this one. */
export function exactTableP({ counts, rowTotals, columnTotals, n }: Table): number {
  if (rowTotals.length * columnTotals.length > MOST_CELLS) throw tooLarge();
  const [rows, columns] = [rowTotals, columnTotals]
    .sort((a, b) => a.length - b.length)
    .map((totals) => [...totals.toSorted()]);
  const network = new Network(columns, n);
  return network.chanceUpTo(network.weightOf(joined(counts)) + SLACK, rows);
}

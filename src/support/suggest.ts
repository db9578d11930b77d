/** Edits between two names, where swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

const normalize = (name: string): string => name.trim().toLowerCase();

/** The known name that `name` is most likely a slip for: it differs in case, outer spaces or a typo. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const wanted = normalize(name);
  let limit = Math.min(2, Math.floor(wanted.length / 3));
  let best: string | undefined;
  for (const candidate of known) {
    const plain = normalize(candidate);
    if (candidate === name || Math.abs(plain.length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, plain);
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}

/** A sentence to append to a message about an unknown name; empty when nothing is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const found = nearest(name, known);
  return found === undefined ? '' : ` Did you mean "${found}"?`;
}

import { compareText } from './text.ts';

export function compareFolded(a: string, b: string): number {
  return compareText(a.toLowerCase(), b.toLowerCase());
}

const PIECES = /\d+|\D+/g;
const isDigits = (piece: string): boolean => piece[0] >= '0' && piece[0] <= '9';

function compareDigits(a: string, b: string): number {
  const width = Math.max(a.length, b.length);
  return compareText(a.padStart(width, '0'), b.padStart(width, '0'));
}

/** Orders runs of digits by their value, so that `a2` comes before `a10`. */
export function compareNatural(a: string, b: string): number {
  const [left, right] = [a.match(PIECES) ?? [], b.match(PIECES) ?? []];
  for (let i = 0; i < left.length && i < right.length; i++) {
    const [x, y] = [left[i], right[i]];
    const order = isDigits(x) && isDigits(y) ? compareDigits(x, y) : compareText(x, y);
    if (order !== 0) return order;
  }
  return Math.sign(left.length - right.length);
}

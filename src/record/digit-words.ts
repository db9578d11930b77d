// Reads digits four at a time, from a little-endian word.

/** Marks the high bit of each byte that is not a digit. */
export function nonDigits(word: number): number {
  const offsets = word ^ 0x30303030;
  return (((offsets & 0x7f7f7f7f) + 0x76767676) | offsets) & 0x80808080;
}

/** How many digits the word starts with. */
export function leadingDigits(word: number): number {
  const others = nonDigits(word);
  return (32 - Math.clz32(~others & (others - 1))) >> 3;
}

/** The number that the first `count` bytes spell; from 1 to 4 of them. */
export function valueOfDigits(word: number, count: number): number {
  const digits = (word & 0x0f0f0f0f) << (32 - 8 * count);
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >> 16)) & 0xffff;
}

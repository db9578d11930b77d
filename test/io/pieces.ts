import fc from 'fast-check';

export const SEEDED = { seed: 20_250_101, numRuns: 60 };

/** Places to cut at, which `cut` spreads over any length. */
export const cutPlaces = fc.array(fc.nat(), { maxLength: 8 });

export function cut(input: string | Buffer, places: number[]) {
  const bytes = Buffer.from(input);
  const ends = [...places.map((place) => place % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return ends.map((end, i) => bytes.subarray(ends[i - 1] ?? 0, end));
}

export const byteByByte = (input: string | Buffer) => [...Buffer.from(input)].map((byte) => Buffer.of(byte));

export const textFrom = (characters: string[], minLength = 0, maxLength = 6) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });

// AssemblyScript. The short path of `delimited.ts`, for the many files in which no cell has a quote or an escape.

import { CR, INPUT, LF, notable, PLAIN, ROW_BYTES, storePair, storeRow } from './shared';

function notableBits(block: usize, separator: u32): u64 {
  return (
    u64(inline.always(notable(block, separator, separator, separator))) |
    (u64(inline.always(notable(block + 16, separator, separator, separator))) << 16) |
    (u64(inline.always(notable(block + 32, separator, separator, separator))) << 32) |
    (u64(inline.always(notable(block + 48, separator, separator, separator))) << 48)
  );
}

/** Scans rows up to the first with a byte that a plain cell may not hold, such as the zeros after the input.
 * Gives the address after the last row stored. */
export function scanPlainRows(end: usize, rows: usize, cells: usize, separator: u32): usize {
  let row = rows;
  let cell = cells;
  let start = INPUT;
  for (let block = INPUT; block < end; block += 64) {
    for (let bits = inline.always(notableBits(block, separator)); bits != 0; bits &= bits - 1) {
      const at = block + usize(ctz(bits));
      const byte: u32 = load<u8>(at);
      if (byte == separator) {
        inline.always(storePair(cell, start, at, PLAIN));
      } else if (byte == LF) {
        inline.always(storePair(cell, start, at - usize(load<u8>(at - 1) == CR), PLAIN));
        inline.always(storeRow(row, (cell + 8 - cells) >> 2, at + 1, 0, 0));
        row += ROW_BYTES;
      } else if (byte == CR && load<u8>(at, 1) == LF) {
        continue;
      } else {
        return row;
      }
      cell += 8;
      start = at + 1;
    }
  }
  return row;
}

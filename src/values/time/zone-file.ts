import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** From `start` on, a zone's clocks were `offset` seconds ahead of UTC, under the name `abbreviation`. */
export interface Period {
  start: number;
  offset: number;
  abbreviation: string;
}

const ZONE_FOLDER = '/usr/share/zoneinfo';
const HEADER_BYTES = 44;
const TYPE_BYTES = 6;

/** Where the parts of one block of a TZif file (RFC 8536) lie. */
function layoutAt(bytes: Buffer, header: number, timeBytes: number) {
  const [utcFlags, standardFlags, leaps, count, typeCount, nameBytes] = [20, 24, 28, 32, 36, 40].map((at) =>
    bytes.readUInt32BE(header + at),
  );
  const times = header + HEADER_BYTES;
  const typeIndexes = times + count * timeBytes;
  const types = typeIndexes + count;
  const names = types + typeCount * TYPE_BYTES;
  const end = names + nameBytes + leaps * (timeBytes + 4) + standardFlags + utcFlags;
  return { count, times, typeIndexes, types, names, end };
}

function parsePeriods(bytes: Buffer): Period[] {
  // The first block is for old readers; the second has times of 64 bits.
  const { count, times, typeIndexes, types, names } = layoutAt(bytes, layoutAt(bytes, 0, 4).end, 8);
  const period = (start: number, typeIndex: number): Period => {
    const type = types + typeIndex * TYPE_BYTES;
    const name = names + bytes[type + 5];
    const abbreviation = bytes.toString('latin1', name, bytes.indexOf(0, name));
    return { start, offset: bytes.readInt32BE(type), abbreviation };
  };
  const periods = [period(Number.NEGATIVE_INFINITY, 0)];
  for (let i = 0; i < count; i++) {
    periods.push(period(Number(bytes.readBigInt64BE(times + i * 8)), bytes[typeIndexes + i]));
  }
  return periods;
}

/** A zone's history in the system's database, oldest first. It is empty where there is no such database or file. */
export function readPeriods(zoneName: string): Period[] {
  try {
    return parsePeriods(readFileSync(join(ZONE_FOLDER, zoneName)));
  } catch {
    return [];
  }
}

// The library decodes a frame but does not verify it, so the frames are told apart here, as RFC 8878 lays them out.
import { onFirstUse } from '../../support/load.ts';
import { CutShort, type Pieces } from './pieces.ts';

const fzstd = onFirstUse<typeof import('fzstd')>('fzstd');
const xxhash = onFirstUse<typeof import('xxhash-wasm').default>('xxhash-wasm');

const MAGIC = 0xfd2fb528;
/** The magic numbers of skippable frames, without their last four bits. */
const SKIPPABLE = 0x184d2a5;
const REPEATED_BYTE = 1;
const SKIP_BYTES = 1 << 16;

/** Gives exact numbers of bytes. */
class Cursor {
  private rest: Buffer = Buffer.alloc(0);
  private readonly iterator: AsyncIterator<Uint8Array>;

  constructor(pieces: Pieces) {
    this.iterator = pieces[Symbol.asyncIterator]();
  }

  async has(count: number): Promise<boolean> {
    while (this.rest.length < count) {
      const { done, value } = await this.iterator.next();
      if (done) return false;
      this.rest = Buffer.concat([this.rest, value]);
    }
    return true;
  }

  async take(count: number): Promise<Buffer> {
    if (!(await this.has(count))) throw new CutShort();
    const bytes = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return bytes;
  }
}

type Hashes = Awaited<ReturnType<ReturnType<typeof xxhash>>>;

async function* frame(cursor: Cursor, magic: Buffer, hashes: Hashes): Pieces {
  const descriptor = await cursor.take(1);
  const [flags] = descriptor;
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const header = await cursor.take((isOneSegment ? 0 : 1) + [0, 1, 2, 4][flags & 3] + sizeBytes);
  const output: Uint8Array[] = [];
  const decoder = new (fzstd().Decompress)((block) => output.push(block));
  const hash = flags & 4 ? hashes.create64() : undefined;
  decoder.push(Buffer.concat([magic, descriptor, header]));
  for (let isLast = false; !isLast; ) {
    const blockHeader = await cursor.take(3);
    const word = blockHeader.readUIntLE(0, 3);
    isLast = (word & 1) !== 0;
    const block = await cursor.take(((word >> 1) & 3) === REPEATED_BYTE ? 1 : word >> 3);
    const checksum = await cursor.take(isLast && hash ? 4 : 0);
    decoder.push(Buffer.concat([blockHeader, block, checksum]), isLast);
    for (const piece of output) hash?.update(piece);
    if (isLast && hash && checksum.readUInt32LE() !== Number(BigInt.asUintN(32, hash.digest())))
      throw new Error('its checksum is wrong');
    yield* output.splice(0);
  }
}

export async function* unzstd(pieces: Pieces): Pieces {
  const cursor = new Cursor(pieces);
  const hashes = await xxhash()();
  do {
    const magic = await cursor.take(4);
    if (magic.readUInt32LE() === MAGIC) {
      yield* frame(cursor, magic, hashes);
      continue;
    }
    if (magic.readUInt32LE() >>> 4 !== SKIPPABLE) throw new Error('a frame should start here');
    for (let left = (await cursor.take(4)).readUInt32LE(); left > 0; left -= SKIP_BYTES)
      await cursor.take(Math.min(left, SKIP_BYTES));
  } while (await cursor.has(1));
}

import { onFirstUse } from '../../../support/load.ts';

const zlib = onFirstUse<typeof import('node:zlib')>('node:zlib');

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
const DIRECTORY_ENTRY = 0x02014b50;
const DEFLATED = 8;
/** In a 32-bit field, this says that the number is in a ZIP64 record. */
const ELSEWHERE = 0xffffffff;

/**
 * Throws if a compressed member of the archive fails its checksum, which SheetJS does not look at. A member's data,
 * checksum and size are those of a gzip stream, so zlib can do the checking.
 */
export async function checkZip(zip: Buffer): Promise<void> {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error('the end of the archive is missing');
  let entry = zip.readUInt32LE(end + 16);
  if (entry === ELSEWHERE) return;
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    // SheetJS can run for minutes on an archive whose bytes have shifted.
    if (zip.readUInt32LE(entry) !== DIRECTORY_ENTRY) throw new Error('the directory is not where it should be');
    const [packedSize, size, header] = [20, 24, 42].map((field) => zip.readUInt32LE(entry + field));
    if (zip.readUInt16LE(entry + 10) === DEFLATED && ![packedSize, size, header].includes(ELSEWHERE)) {
      const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
      const trailer = [zip.subarray(entry + 16, entry + 20), zip.subarray(entry + 24, entry + 28)];
      const gzip = Buffer.concat([GZIP_HEADER, zip.subarray(start, start + packedSize), ...trailer]);
      await new Promise((resolve, reject) => {
        zlib()
          .createGunzip({ chunkSize: 1 << 18 })
          .on('error', reject)
          .on('end', resolve)
          .end(gzip)
          .resume();
      });
    }
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
}

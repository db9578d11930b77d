import { decodeText } from '../../values/text.ts';
import { UTF8 } from './codec.ts';

const MARKS: readonly (readonly [encoding: string, hex: string])[] = [
  [UTF8, 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];
const LF = 0x0a;
/** In Windows-1252 these are ƒ, ‡, ˆ, ˜ and ÿ. They are common in other encodings and in binary data. */
const RARE = /[\x83\x87\x88\x98\xff]/;
const STRAY_BYTE = /[\udc80-\udcff]/u;

export function byteOrderMarkOf(head: Buffer): { encoding: string; length: number } | undefined {
  const start = head.toString('hex', 0, 4);
  const found = MARKS.find(([, hex]) => start.startsWith(hex));
  return found && { encoding: found[0], length: found[1].length / 2 };
}

/** Whether these first bytes are enough to tell a byte-order mark and UTF-16. No shorter text holds a record. */
export function showsEncoding(head: Buffer): boolean {
  const start = head.toString('hex', 0, 4);
  if (MARKS.some(([, hex]) => hex.length > start.length && hex.startsWith(start))) return false;
  return head.includes(0)
    ? head.length >= 8 || (head.includes(LF) && head.length % 2 === 0)
    : head.length >= 2 || head[0] === LF;
}

/** In UTF-16, separators, digits and line ends all have a zero byte, and always on the same side. */
export function unmarkedUtf16Of(head: Buffer): string | undefined {
  const sample = head.subarray(0, 1024);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let at = 0; at < sample.length; at++) if (sample[at] === 0) zeros[at & 1]++;
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < 2 || more < sample.length / 10 || fewer > more / 5) return undefined;
  const isLittle = zeros[1] > zeros[0];
  const lineEnd = Buffer.from(isLittle ? [LF, 0] : [0, LF]);
  if (sample.includes(LF) && !sample.includes(lineEnd) && more < (sample.length - 1) / 2) return undefined;
  return isLittle ? 'utf-16le' : 'utf-16be';
}

/** How many bytes at the end may be the start of a UTF-8 character. */
export function unfinishedLength(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** The offset of the first byte that is not UTF-8. There must be one. */
export function firstStrayByte(bytes: Buffer): number {
  const text = decodeText(bytes);
  return Buffer.byteLength(text.slice(0, text.search(STRAY_BYTE)));
}

/**
 * Whether the bytes from `start` on look like Windows-1252. Western text has its accented letters one or two at a time
 * among plain ones; other scripts make longer runs, and damaged UTF-8 still has sound characters.
 */
export function looksWestern(bytes: Buffer, start: number): boolean {
  const text = bytes.toString('latin1', Math.max(0, start - 1));
  if (/[\0\x81\x8d\x8f\x90\x9d]/.test(text)) return false;
  let [likely, unlikely] = [0, 0];
  for (const { 0: run, index } of text.matchAll(/[\x80-\xff]+/g)) {
    const isInWord = /[a-z]/i.test((text[index - 1] ?? '') + (text[index + run.length] ?? ''));
    const letters = run.replace(/[\x80\x82\x84\x85\x91-\x97\x99\xa0\xa3\xab\xb0\xbb]/g, '').length;
    const isShort = isInWord ? run.length <= (letters <= 2 ? 4 : 3) : letters <= 1 && run.length <= 3;
    // A letter before a closing quote, as in „Gruß“, is sound UTF-8 by chance.
    const isUtf8 = !STRAY_BYTE.test(decodeText(Buffer.from(run, 'latin1'))) && !/^[\xc9\xdf]/.test(run);
    if (isShort && !isUtf8 && !RARE.test(run)) likely += run.length;
    else unlikely += run.length;
  }
  return likely >= 5 * unlikely;
}

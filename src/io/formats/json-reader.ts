import { internedText } from '../../record/intern.ts';
import { NO_VALUES, Rec } from '../../record/record.ts';
import { Shape } from '../../record/shape.ts';
import { limits } from '../../support/limits.ts';
import { unescapeJson } from '../../values/json-decode.ts';
import { decodeText, encodeText } from '../../values/text.ts';
import { type JsonScan, Row, scanner } from '../scanner/scanner.ts';
import type { Reader, ReaderOptions, ReadTarget, Resumable } from './format.ts';
import { shapeOfRow } from './keys.ts';

const LF = 0x0a;
const SPACE = 0x20;
const OPEN_BRACKET = 0x5b;
/** The scanner's state outside a top-level array. */
const OUTSIDE = 0;

/** By the scanner's fault numbers. */
const FAULTS = [
  '',
  'expected a value',
  'expected a key in double quotes',
  'expected ":"',
  'expected "," or "}"',
  'expected "," or "]"',
  'expected a closing quote',
  'expected a valid escape',
  'expected an object, since each record is one',
  `maps and arrays nest more than ${limits.dataNesting} levels deep`,
];

/** Reads objects, one after another or in arrays, without ever holding more than a chunk of them. */
export class JsonReader implements Reader, Resumable {
  readonly parallel: Reader['parallel'] = this.options.comments ? undefined : this;
  private state = OUTSIDE;
  /** What stood before the last record on its line. */
  private indent = '';

  constructor(
    private readonly options: ReaderOptions,
    private readonly target: ReadTarget,
  ) {}

  read(input: Buffer, isFinal: boolean): number {
    const bytes = this.withoutComments(input, isFinal);
    const scan = scanner().json(bytes, this.state);
    const { chunk, rows, fault, faultAt, consumed } = scan;
    let shape = Shape.EMPTY;
    for (let row = 0, base = 0; row < rows.length; base = rows[row + Row.CellsEnd], row += Row.Size) {
      if (rows[row + Row.Flags] !== 0) shape = shapeOf(scan, row, rows[row + Row.CellsEnd] - base);
      this.target.push(new Rec(shape, NO_VALUES, chunk, base, 0));
    }
    if (scan.state !== OUTSIDE || (this.state === OUTSIDE && startsArray(bytes))) this.target.sawArray?.();
    this.state = scan.state;
    if (rows.length > 0) this.noteIndent(scan);
    if (fault !== 0 && (isFinal || faultAt < bytes.length)) {
      const found = decodeText(bytes, faultAt, Math.min(faultAt + 20, bytes.length)).split('\n')[0];
      const place = faultAt >= bytes.length ? 'the end of the input' : found ? `"${found}"` : 'the end of the line';
      this.target.fail(faultAt, `invalid JSON: ${FAULTS[fault]}, at ${place}`);
    }
    if (isFinal && consumed === bytes.length && this.state !== OUTSIDE) {
      this.target.fail(consumed, 'invalid JSON: the input ends inside an array');
    }
    return consumed;
  }

  /** Blanks the comment lines where they lie, so that offsets stay true. A last line that is not whole is left out. */
  private withoutComments(input: Buffer, isFinal: boolean): Buffer {
    if (!this.options.comments) return input;
    const prefix = encodeText(this.options.comments.prefix);
    const bytes = isFinal ? input : input.subarray(0, input.lastIndexOf(LF) + 1);
    for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
      end = (bytes.indexOf(LF, start) + 1 || bytes.length + 1) - 1;
      if (!bytes.subarray(start, start + prefix.length).equals(prefix)) continue;
      this.target.comment(Buffer.concat([bytes.subarray(start, end), Buffer.of(LF)]));
      bytes.fill(SPACE, start, end);
    }
    return bytes;
  }

  private noteIndent({ chunk: { bytes }, rows }: JsonScan): void {
    const end = rows[rows.length - Row.Size + Row.BytesEnd];
    const lineStart = bytes.lastIndexOf(LF, end - 1) + 1;
    if (lineStart > 0) this.indent = /^[ \t]*/.exec(bytes.toString('latin1', lineStart, lineStart + 16))?.[0] ?? '';
  }

  save(): string {
    return `${this.state}${this.indent}`;
  }

  restore(state: string): void {
    this.state = Number(state[0]);
    this.indent = state.slice(1);
  }

  findStart(bytes: Buffer): number {
    const at = bytes.indexOf(`\n${this.indent}{`);
    return at < 0 ? -1 : at + 1 + this.indent.length;
  }
}

function startsArray(bytes: Buffer): boolean {
  return bytes.find((byte) => byte > SPACE) === OPEN_BRACKET;
}

function shapeOf({ chunk, keys, rows }: JsonScan, row: number, words: number): Shape {
  const names: string[] = [];
  const first = rows[row + Row.KeysStart];
  for (let key = first; key < first + words; key += 2) {
    names.push(unescapeJson(internedText(chunk, keys[key], keys[key + 1])));
  }
  return shapeOfRow(names, false);
}

import { ByteBuffer } from '../../record/byte-buffer.ts';
import { CellKind, type Chunk, END_MASK, KIND_SHIFT } from '../../record/chunk.ts';
import type { Rec } from '../../record/record.ts';
import { perShape, type Shape } from '../../record/shape.ts';
import { textOf } from '../../values/format.ts';
import { settings } from '../../values/settings.ts';
import type { Value } from '../../values/value.ts';
import type { OutputOptions } from '../options.ts';
import { type Output, specialBytes } from '../output.ts';

export const RESET_COLOR = '\x1b[0m';

export function paint(text: string, color: string | undefined): string {
  return color === undefined ? text : color + text + RESET_COLOR;
}

/** The fixed text of a row: what comes before each value, and what comes last. */
export interface RowLayout {
  before: readonly string[];
  after: string;
}

/** How a format writes values. */
export interface CellStyle {
  /** A bit for each kind of cell in this chunk whose bytes can be copied as they are. */
  copyableKinds(chunk: Chunk): number;
  /** Writes a cell that cannot just be copied. */
  writeCell(chunk: Chunk, cell: number): void;
  writeValue(value: Value): void;
}

export const PLAIN_KINDS = (1 << CellKind.Plain) | (1 << CellKind.PlainString);

/**
 * The style of a format that writes each value as its text. Text with none of `special` (which must all be bytes that a
 * plain cell lacks) and no `separator` goes out as it is; any other passes through `escape`.
 */
export function textStyle(
  out: Output,
  special: string,
  separator: string,
  encode: (text: string) => string,
): CellStyle {
  const table = specialBytes(special + separator);
  const isPlain = !settings.respellsNumbers && !/[\w.-]/.test(separator);
  const writeValue = (value: Value): void => {
    if (typeof value === 'number' && isPlain) out.number(value);
    else if (typeof value !== 'string' || !out.plainText(value, table)) out.text(encode(textOf(value)));
  };
  return {
    copyableKinds: (chunk) => (isPlain && !chunk.mayContain(separator) ? PLAIN_KINDS : 0),
    writeCell: (chunk, cell) => writeValue(chunk.value(cell)),
    writeValue,
  };
}

/** A step is four words: the range of its fixed text, then the first and last slot of its value or run of cells. */
const STEP = 4;

interface Plan {
  text: DataView;
  steps: Int32Array;
  /** The same, with neighbouring cells merged into one step, for chunks whose cells are joined by `joinedBy`. */
  runs: Int32Array;
  joinedBy: number;
  afterStart: number;
  afterEnd: number;
}

function planRow({ slots }: Shape, { before, after }: RowLayout, color: string | undefined): Plan {
  const text = new ByteBuffer(64);
  const steps: number[] = [];
  const runs: number[] = [];
  const joiner = color === undefined && before[1]?.length === 1 ? before[1] : undefined;
  slots.forEach((slot, i) => {
    const start = text.length;
    text.text(color === undefined ? before[i] : (i > 0 ? RESET_COLOR : '') + before[i] + color);
    steps.push(start, text.length, slot, slot);
    if (before[i] === joiner && slot > 0 && slot === slots[i - 1] + 2) runs[runs.length - 1] = slot;
    else runs.push(start, text.length, slot, slot);
  });
  const afterStart = text.length;
  text.text(color !== undefined && slots.length > 0 ? RESET_COLOR + after : after);
  const joinedBy = joiner?.charCodeAt(0) ?? -2;
  const arrays = { steps: Int32Array.from(steps), runs: Int32Array.from(runs) };
  return { text: text.view, ...arrays, joinedBy, afterStart, afterEnd: text.length };
}

/** Writes records by a plan made once for each shape. Cells that no verb touched are copied as bytes. */
export class RowWriter {
  private readonly planOf: (shape: Shape) => Plan;
  private chunk: Chunk | undefined = undefined;
  private copyableKinds = 0;

  constructor(
    private readonly out: Output,
    private readonly style: CellStyle,
    { colors }: OutputOptions,
    layoutOf: (keys: readonly string[]) => RowLayout,
  ) {
    this.planOf = perShape((shape) => planRow(shape, layoutOf(shape.keys), colors?.value));
  }

  write(record: Rec): void {
    const { out, style } = this;
    const { chunk, base } = record;
    const plan = this.planOf(record.shape);
    if (chunk !== this.chunk) {
      this.chunk = chunk;
      this.copyableKinds = style.copyableKinds(chunk);
    }
    const { copyableKinds } = this;
    const { cells, view } = chunk;
    const steps = chunk.joinedBy === plan.joinedBy && copyableKinds & 1 ? plan.runs : plan.steps;
    for (let i = 0; i < steps.length; i += STEP) {
      out.copy(plan.text, steps[i], steps[i + 1]);
      const slot = steps[i + 2];
      if (slot < 0) {
        style.writeValue(record.own[~slot]);
        continue;
      }
      const end = cells[base + steps[i + 3] + 1];
      if ((copyableKinds >> (end >> KIND_SHIFT)) & 1) out.copy(view, cells[base + slot], end & END_MASK);
      else style.writeCell(chunk, base + slot);
    }
    out.copy(plan.text, plan.afterStart, plan.afterEnd);
    out.commit();
  }
}

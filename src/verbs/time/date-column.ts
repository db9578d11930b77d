import type { DayOrder, WrittenDate } from '../../values/time/any-date.ts';

/** A value with its place in the input, for messages. */
interface Sighting {
  text: string;
  place: string;
}

const quoted = ({ text, place }: Sighting): string => `"${text}" (${place})`;

/** What the values of one field have shown about whether days or months come first. */
export class DateColumn {
  /** The first value that only this order can explain. */
  private readonly proofs: Partial<Record<DayOrder, Sighting>> = {};
  /** The first value that means one date under one order, and another under the other. */
  private doubtful: Sighting | undefined = undefined;
  hasWarned = false;

  constructor(
    readonly name: string,
    private readonly given: DayOrder | undefined,
  ) {}

  /** Whether it has a value that cannot be read yet. */
  get isWaiting(): boolean {
    return this.doubtful !== undefined && this.proofs.dmy === undefined && this.proofs.mdy === undefined;
  }

  observe({ walls }: WrittenDate, sighting: () => Sighting): void {
    if (this.given !== undefined || walls.dmy === walls.mdy) return;
    if (walls.mdy === undefined) this.proofs.dmy ??= sighting();
    else if (walls.dmy === undefined) this.proofs.mdy ??= sighting();
    else this.doubtful ??= sighting();
  }

  /** Why its values so far do not settle a doubtful one, if they do not. */
  fault(isComplete: boolean): string | undefined {
    const { doubtful, proofs } = this;
    if (doubtful === undefined) return undefined;
    const { dmy, mdy } = proofs;
    let reason: string;
    if (dmy && mdy) reason = `${quoted(dmy)} has the day first while ${quoted(mdy)} has the month first`;
    else if (isComplete && this.isWaiting) reason = 'no other value shows which comes first';
    else return undefined;
    return `in field "${this.name}", ${quoted(doubtful)} could start with the day or the month, and ${reason}. Give --dmy or --mdy.`;
  }

  wallOf({ walls }: WrittenDate): number | undefined {
    if (this.given !== undefined) return walls[this.given];
    return this.proofs.mdy ? (walls.mdy ?? walls.dmy) : (walls.dmy ?? walls.mdy);
  }
}

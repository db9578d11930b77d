import { UsageError } from './errors.ts';

/** A cursor over the words of a command line. */
export class Arguments {
  private readonly words: string[];

  constructor(words: readonly string[]) {
    this.words = [...words];
  }

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  peek(): string | undefined {
    return this.words[0];
  }

  /** The next word, which `owner` (a flag or a verb) cannot do without. */
  take(owner: string): string {
    const word = this.words.shift();
    if (word === undefined) throw new UsageError(`${owner} needs an argument.`);
    return word;
  }

  takeInteger(owner: string): number {
    const word = this.take(owner);
    const magnitude = /^[-+]?(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.exec(word)?.[1];
    if (magnitude === undefined) throw new UsageError(`${owner} needs an integer, not "${word}".`);
    return (word.startsWith('-') ? -Number(magnitude) : Number(magnitude)) + 0;
  }

  takeNumber(owner: string): number {
    const word = this.take(owner);
    const number = word.trim() === '' ? Number.NaN : Number(word);
    if (Number.isNaN(number)) throw new UsageError(`${owner} needs a number, not "${word}".`);
    return number;
  }

  takeRest(): string[] {
    return this.words.splice(0);
  }

  /** The words not yet taken. */
  remaining(): readonly string[] {
    return [...this.words];
  }

  putBack(...words: string[]): void {
    this.words.unshift(...words);
  }

  /**
   * Respells the next word if it is `--flag=value`, `-n3` or a cluster such as `-xy`, and `isKnown` accepts the parts.
   * Callers try the word as it stands first, since `-nr` is one flag to `sort`.
   */
  expand(isKnown: (flag: string) => boolean): boolean {
    const word = this.words[0] ?? '';
    const joined = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-[a-zA-Z])([-+]?\d+)$/.exec(word);
    const cluster = /^-[a-zA-Z]{2,}$/.test(word) ? [...word.slice(1)].map((letter) => `-${letter}`) : undefined;
    const parts = joined && isKnown(joined[1]) ? [joined[1], joined[2]] : cluster?.every(isKnown) ? cluster : undefined;
    if (parts) this.words.splice(0, 1, ...parts);
    return parts !== undefined;
  }
}

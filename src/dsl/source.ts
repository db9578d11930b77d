import { MlrError } from '../support/errors.ts';

/** A piece of a program: an expression from the command line, or a file. */
export interface Source {
  text: string;
  file?: string;
}

export interface Position {
  source: Source;
  offset: number;
}

const WIDEST_EXCERPT = 100;

/** `message`, after where it applies and before that line of the program with a caret under the place. */
export function describeAt({ source, offset }: Position, message: string): string {
  const { text, file = 'expression' } = source;
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const lineNumber = text.slice(0, lineStart).split('\n').length;
  const from = Math.max(lineStart, offset - WIDEST_EXCERPT);
  const excerpt = text.slice(from, offset + WIDEST_EXCERPT).split('\n')[0];
  const lead = text.slice(from, offset).replace(/[^\t]/gu, ' ');
  return `${file}:${lineNumber}:${offset - lineStart + 1}: ${message}\n  ${excerpt}\n  ${lead}^`;
}

/** A mistake in a program, found when it is compiled or as it runs. */
export class ProgramError extends MlrError {
  override readonly kind: string = 'program';

  constructor(
    readonly at: Position,
    readonly reason: string,
  ) {
    super(describeAt(at, reason));
  }
}

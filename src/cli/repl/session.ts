import type { Statement } from '../../dsl/ast.ts';
import { printTree, type TreeStyle } from '../../dsl/ast-printer.ts';
import { Workspace } from '../../dsl/interactive.ts';
import { parse } from '../../dsl/parser.ts';
import type { Program } from '../../dsl/program.ts';
import type { Machine } from '../../dsl/runtime/machine.ts';
import type { Source } from '../../dsl/source.ts';
import { RecordCursor } from '../../engine/record-cursor.ts';
import type { RunContext } from '../../io/context.ts';
import { Rec } from '../../record/record.ts';
import { MlrError } from '../../support/errors.ts';
import { textOf } from '../../values/format.ts';
import { ErrorValue, type Value } from '../../values/value.ts';
import type { RecordOutput } from '../record-output.ts';

export const BLOCK_KINDS = ['begin', 'main', 'end'] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

function shown(value: Value): string {
  if (typeof value === 'string') return `"${value}"`;
  return value instanceof ErrorValue ? value.reason : value === undefined ? '(absent)' : textOf(value);
}

function blockKindOf({ kind }: Statement): BlockKind | undefined {
  return kind === 'begin' || kind === 'end' ? kind : kind === 'func' || kind === 'subr' ? undefined : 'main';
}

/** What the REPL remembers between lines. */
export class Session {
  readonly context: RunContext;
  readonly workspace: Workspace;
  /** The statements kept for `:begin`, `:main` and `:end`. */
  readonly blocks: Record<BlockKind, Statement[]> = { begin: [], main: [], end: [] };
  treeStyle: TreeStyle | undefined;
  showsWarnings = false;
  paths: readonly string[] = [];
  private cursor: RecordCursor | undefined;
  private isAtEnd = false;

  constructor(
    readonly machine: Machine,
    readonly output: RecordOutput,
  ) {
    this.context = machine.context;
    this.workspace = new Workspace(machine);
    this.context.cleanups.push(() => this.cursor?.close());
  }

  say(text: string): void {
    this.context.stdout.print(`${text}\n`);
  }

  /** Checks `source`, and keeps its functions and its blocks of these kinds. */
  private take(source: Source, kinds: readonly BlockKind[]): { program: Program; last?: Statement } {
    const statements = parse(source);
    if (this.treeStyle) this.say(printTree(statements, this.treeStyle).trimEnd());
    const program = this.workspace.compile(statements);
    if (this.showsWarnings) for (const warning of program.facts.warnings) this.context.warn(warning);
    for (const kind of kinds) this.blocks[kind].push(...statements.filter((node) => blockKindOf(node) === kind));
    return { program, last: statements.at(-1) };
  }

  /** Keeps the main statements too, and runs nothing. */
  load(source: Source): void {
    this.take(source, BLOCK_KINDS);
  }

  /** Runs the main statements now, and shows the value of the last if it is a bare expression. */
  evaluate(source: Source): void {
    const { program, last } = this.take(source, ['begin', 'end']);
    program.main();
    if (last?.kind === 'bare') this.say(shown(this.machine.verdict));
  }

  /** A function that runs these statements, and gives the value of their last condition. */
  runner(statements: readonly Statement[]): () => Value {
    const { begin, main, end } = this.workspace.compile(statements);
    return () => {
      this.machine.verdict = true;
      for (const block of [...begin, main, ...end]) block();
      return this.machine.verdict;
    };
  }

  async open(paths: readonly string[]): Promise<void> {
    await this.cursor?.close();
    Object.assign(this.context.position, { nr: 0, files: [] });
    [this.paths, this.cursor, this.isAtEnd] = [paths, new RecordCursor(paths, this.context), false];
  }

  /** Makes the next record the current one, if there is one. */
  async read(): Promise<boolean> {
    if (!this.cursor || this.paths.length === 0) throw new MlrError('no file is open; see ":help :open".');
    const record = await this.cursor.next();
    this.machine.record = record ?? new Rec();
    this.isAtEnd = record === undefined;
    if (this.isAtEnd) this.say('End of record stream');
    return !this.isAtEnd;
  }

  /** Writers change and keep what they are given, so they get a copy. */
  write(): void {
    const { record } = this.machine;
    if (!this.isAtEnd || record.size > 0) this.output.push(record.copy());
  }
}

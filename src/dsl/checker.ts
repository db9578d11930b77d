import { didYouMean } from '../support/suggest.ts';
import {
  type Binding,
  type Call,
  type Declared,
  type Definition,
  type Expression,
  type ForEach,
  type Local,
  type OutputStatement,
  operandsOf,
  type Routine,
  type Statement,
  type Token,
  targetOf,
} from './ast.ts';
import type { BuiltinFunction } from './functions/define.ts';
import { describeAt, ProgramError } from './source.ts';

/** `script` may call `next()`. In `repl`, variables at the top level outlive the program. */
export type Mode = 'put' | 'filter' | 'script' | 'repl';

/** What the checker learns of a program. */
export interface Facts {
  functions: Map<string, Definition>;
  subroutines: Map<string, Definition>;
  warnings: string[];
  /** Whether what it makes of a record depends on nothing but that record. */
  isStateless: boolean;
  /** Whether it assigns to an out-of-stream variable for each record, and so may hold more and more. */
  accumulates: boolean;
  usesRecordNumber: boolean;
  usesCaptures: boolean;
  redirectsOutput: boolean;
}

export interface Surroundings {
  mode: Mode;
  builtins: ReadonlyMap<string, BuiltinFunction>;
  /** The variables that earlier inputs to the REPL left. */
  globals?: Iterable<string>;
}

const RECORD_KINDS = new Set(['field', 'indirectField', 'record']);
const OOSVAR_KINDS = new Set(['oosvar', 'indirectOosvar', 'oosvars']);
const count = (n: number): string => `${n} argument${n === 1 ? '' : 's'}`;

function fail({ at }: Token, reason: string): never {
  throw new ProgramError(at, reason);
}

function readsRecord(node: Expression): boolean {
  return (
    RECORD_KINDS.has(node.kind) || ((node.kind === 'positionalName' || node.kind === 'positionalValue') && !node.base)
  );
}

/** Resolves names and scopes, and finds every mistake that can be found without data. */
class Checker {
  readonly facts: Facts = {
    functions: new Map(),
    subroutines: new Map(),
    warnings: [],
    isStateless: true,
    accumulates: false,
    usesRecordNumber: false,
    usesCaptures: false,
    redirectsOutput: false,
  };
  private scopes: Map<string, Binding>[] = [new Map()];
  private bindingCount = 0;
  private phase: 'main' | 'begin' | 'end' = 'main';
  private routine: 'func' | 'subr' | undefined = undefined;
  private isInLoop = false;
  private isInLambda = false;
  /** A function literal runs later, so it may read a variable that is assigned after it. Such names wait here. */
  private readonly unsettled: (() => void)[] = [];
  /** Counts what might change a map or an array in place. */
  private changes = 0;

  constructor(private readonly surroundings: Surroundings) {
    for (const name of surroundings.globals ?? []) this.bind(name, undefined);
  }

  program(statements: readonly Statement[]): void {
    for (const statement of statements)
      if (statement.kind === 'func' || statement.kind === 'subr') this.define(statement);
    for (const statement of statements) {
      if (statement.kind === 'func' || statement.kind === 'subr') {
        this.apart('main', () => this.routineBody(statement, statement.kind));
      } else if (statement.kind === 'begin' || statement.kind === 'end') {
        this.apart(statement.kind, () => this.block(statement.body));
      } else {
        this.statement(statement);
      }
    }
    for (const settle of this.unsettled) settle();
    this.facts.isStateless &&= !this.facts.accumulates;
  }

  private define(definition: Definition): void {
    const { kind, text } = definition;
    const table = kind === 'func' ? this.facts.functions : this.facts.subroutines;
    if (table.has(text)) fail(definition, `${text} is defined twice`);
    const builtin = kind === 'func' ? this.surroundings.builtins.get(text) : undefined;
    if (builtin && !builtin.yieldsToUser)
      fail(definition, `${text} is a built-in function, and cannot be defined again`);
    table.set(text, definition);
  }

  /** Checks code that sees none of the main block's variables. */
  private apart(phase: Checker['phase'], check: () => void): void {
    const { scopes } = this;
    [this.scopes, this.phase] = [[new Map()], phase];
    check();
    [this.scopes, this.phase] = [scopes, 'main'];
  }

  private scoped(check: () => void): void {
    this.scopes.push(new Map());
    check();
    this.scopes.pop();
  }

  private block(body: readonly Statement[]): void {
    this.scoped(() => {
      for (const statement of body) this.statement(statement);
    });
  }

  private loopBody(body: readonly Statement[]): void {
    const { isInLoop } = this;
    this.isInLoop = true;
    this.block(body);
    this.isInLoop = isInLoop;
  }

  private routineBody({ parameters, body }: Routine, kind: 'func' | 'subr'): void {
    const { routine, isInLoop } = this;
    [this.routine, this.isInLoop] = [kind, false];
    this.scoped(() => {
      for (const parameter of parameters) this.declare(parameter);
      this.block(body);
    });
    [this.routine, this.isInLoop] = [routine, isInLoop];
  }

  private bind(name: string, type: string | undefined): Binding {
    const isGlobal = this.surroundings.mode === 'repl' && this.scopes.length === 1;
    const binding = { id: this.bindingCount++, name, type, isChangedInPlace: false, isGlobal };
    this.scopes[this.scopes.length - 1].set(name, binding);
    return binding;
  }

  private declare({ type, local }: Declared): void {
    const earlier = this.scopes[this.scopes.length - 1].get(local.text);
    if (earlier && !earlier.isGlobal) fail(local, `${local.text} is already defined in this scope`);
    local.binding = this.bind(local.text, type?.text);
  }

  private lookUp(name: string, scopes = this.scopes): Binding | undefined {
    return scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  /** An `end` block runs once, on the main thread, so it may do as it likes. */
  private noteEffect(): void {
    if (this.phase !== 'end') this.facts.isStateless = false;
  }

  private statement(node: Statement): void {
    switch (node.kind) {
      case 'assign':
        this.expression(node.value);
        this.target(node.target, node.text === '=' ? 'assign' : 'update');
        break;
      case 'declare':
        if (node.value) this.expression(node.value);
        this.declare(node);
        break;
      case 'filter':
        if (this.surroundings.mode === 'filter') fail(node, 'in the filter verb, write the condition without "filter"');
        this.expression(node.value);
        break;
      case 'bare':
        this.expression(node.value);
        break;
      case 'unset':
        if (node.targets.length === 0) fail(node, 'unset needs something to unset');
        for (const target of node.targets) this.target(target, 'unset');
        break;
      case 'if':
        for (const { condition, body } of node.branches) {
          if (condition) this.expression(condition);
          this.block(body);
        }
        break;
      case 'pattern':
        this.expression(node.condition);
        this.block(node.body);
        break;
      case 'while':
      case 'do':
        this.expression(node.condition);
        this.loopBody(node.body);
        break;
      case 'for':
        this.scoped(() => this.forLoop(node));
        break;
      case 'forEach':
        this.forEach(node);
        break;
      case 'break':
      case 'continue':
        if (!this.isInLoop) fail(node, `${node.kind} must be inside a loop`);
        break;
      case 'return':
        if (!this.routine) fail(node, 'return must be inside a func or subr');
        if (this.routine === 'subr' && node.value) fail(node, 'a subr cannot return a value');
        if (this.routine === 'func' && !node.value) fail(node, 'a func must return a value');
        if (node.value) this.expression(node.value);
        break;
      case 'callSubr': {
        const { subroutines } = this.facts;
        const callee = subroutines.get(node.text);
        if (!callee) fail(node, `there is no subroutine ${node.text}.${didYouMean(node.text, subroutines.keys())}`);
        this.changes++;
        this.args(node, callee.parameters.length, callee.parameters.length);
        break;
      }
      case 'output':
        this.output(node);
        break;
      default:
        fail(node, `a ${node.kind} block cannot be inside another block`);
    }
  }

  private forLoop({ start, test, step, body }: Statement & { kind: 'for' }): void {
    for (const part of [...start, ...test, ...step]) {
      const mustTest = part === test.at(-1);
      if (mustTest && part.kind !== 'bare') fail(part, 'the test of a for loop must end with a condition');
      if (!mustTest && (part.kind === 'pattern' || (part.kind === 'bare' && test.includes(part)))) {
        fail(part, 'expected an assignment');
      }
      this.statement(part);
    }
    this.loopBody(body);
  }

  private forEach(node: ForEach): void {
    if (node.isMultiKey && (!node.value || node.keys.length === 0))
      fail(node, 'expected for ((key1, key2), value in ...)');
    this.expression(node.collection);
    const { changes } = this;
    this.scoped(() => {
      for (const variable of node.value ? [...node.keys, node.value] : node.keys) this.declare(variable);
      this.loopBody(node.body);
    });
    node.needsCopy = this.changes !== changes && node.collection.kind !== 'record';
  }

  private output(node: OutputStatement): void {
    const { text, redirect, args } = node;
    const isEmit = text.startsWith('emit');
    if (redirect && /^(emit1|e[pd].*)$/.test(text)) fail(redirect, `${text} cannot be redirected`);
    if (text === 'tee' && (!redirect || args.length !== 1)) fail(node, 'expected tee > FILE, $*');
    if (isEmit && (args.length === 0 || (text === 'emit1' && args.length > 1)))
      fail(node, `${text} needs one value to emit`);
    if (redirect || !isEmit || this.phase === 'begin' || this.routine) this.noteEffect();
    if (typeof redirect?.target === 'object') {
      this.facts.redirectsOutput = true;
      this.expression(redirect.target);
    }
    const [first, ...rest] = args;
    const lashed = isEmit && first.kind === 'group' && first.items.length > 0 ? [...first.items, ...rest] : args;
    for (const arg of lashed) this.expression(arg);
  }

  private target(node: Expression, use: 'assign' | 'update' | 'unset'): void {
    const { root, path } = targetOf(node);
    for (const index of path) this.expression(index);
    if (path.length > 0 || OOSVAR_KINDS.has(root.kind)) this.changes++;
    if (root.kind === 'local') {
      if (use === 'update') this.expression(root);
      root.binding = this.lookUp(root.text) ?? (use === 'unset' ? undefined : this.bind(root.text, undefined));
      if (root.binding && path.length > 0) root.binding.isChangedInPlace = true;
      return;
    }
    if (root.kind === 'env' && path.length === 1) this.noteEffect();
    else if (OOSVAR_KINDS.has(root.kind)) this.facts.accumulates ||= this.phase === 'main';
    else if (!readsRecord(root)) fail(node, `this cannot be ${use === 'unset' ? 'unset' : 'assigned to'}`);
    this.expression(root);
  }

  private expression(node: Expression): void {
    if (this.phase !== 'main' && readsRecord(node)) fail(node, `there is no record in a ${this.phase} block`);
    if (node.kind === 'context' && node.text.endsWith('NR') && this.phase === 'main')
      this.facts.usesRecordNumber = true;
    if (node.kind === 'group' && node.items.length !== 1) fail(node, 'expected one value in these brackets');
    if (node.kind === 'binary' && node.text === '=~') this.facts.usesCaptures = true;
    if (node.kind === 'call') {
      this.call(node);
    } else if (node.kind === 'lambda') {
      const { isInLambda } = this;
      this.isInLambda = true;
      this.routineBody(node, 'func');
      this.isInLambda = isInLambda;
    } else if (node.kind === 'binary' && node.text === '.' && node.right.kind === 'local') {
      // The name may be a key of the map on the left, so it need not be a variable.
      this.expression(node.left);
      node.right.binding = this.lookUp(node.right.text);
    } else if (node.kind === 'local') {
      this.read(node);
    } else {
      for (const operand of operandsOf(node)) this.expression(operand);
    }
  }

  private read(node: Local): void {
    node.binding = this.lookUp(node.text);
    if (node.binding || this.facts.functions.has(node.text)) return;
    const scopes = [...this.scopes];
    const settle = (): void => {
      node.binding = this.lookUp(node.text, scopes);
      const hint = didYouMean(
        node.text,
        scopes.flatMap((scope) => [...scope.keys()]),
      );
      if (!node.binding)
        this.facts.warnings.push(describeAt(node.at, `${node.text} is read before it is assigned.${hint}`));
    };
    if (this.isInLambda) this.unsettled.push(settle);
    else settle();
  }

  private call(node: Call): void {
    const { text } = node;
    const { builtins, mode } = this.surroundings;
    const defined = this.facts.functions.get(text);
    const builtin = defined ? undefined : builtins.get(text);
    if (!builtin) this.changes++;
    if (builtin?.impure) this.noteEffect();
    if (builtin && text === 'next' && (mode !== 'script' || this.isInLambda)) {
      fail(node, 'next() works only in mlr script, outside function literals');
    }
    node.binding = defined || (builtin && !builtin.yieldsToUser) ? undefined : this.lookUp(text);
    if (defined) this.args(node, defined.parameters.length, defined.parameters.length);
    else if (node.binding) this.args(node, 0, Number.POSITIVE_INFINITY);
    else if (builtin) this.args(node, builtin.fewestArguments, builtin.mostArguments);
    else
      fail(
        node,
        `there is no function ${text}.${didYouMean(text, [...this.facts.functions.keys(), ...builtins.keys()])}`,
      );
  }

  private args(node: Token & { args: Expression[] }, fewest: number, most: number): void {
    const { length } = node.args;
    if (length < fewest || length > most) {
      const wanted =
        fewest === most ? count(most) : length < fewest ? `at least ${count(fewest)}` : `at most ${count(most)}`;
      fail(node, `${node.text} takes ${wanted}, not ${length}`);
    }
    for (const arg of node.args) this.expression(arg);
  }
}

/** Checks a program, and points each of its local variables at a `Binding`. */
export function check(statements: readonly Statement[], surroundings: Surroundings): Facts {
  const checker = new Checker(surroundings);
  checker.program(statements);
  return checker.facts;
}

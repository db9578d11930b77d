import type { TargetMode } from '../../io/targets.ts';
import { type Expression, type OutputStatement, operandsOf } from '../ast.ts';
import { emit, emitEach, emitFields } from '../runtime/emit.ts';
import type { ExpressionEmitter } from './expressions.ts';
import type { Unit } from './unit.ts';

const MODES: Readonly<Record<string, TargetMode>> = { '>': 'write', '>>': 'append', '|': 'pipe' };

/** The name under which a value is emitted: that of the first variable or function in its expression. */
function nameOf(node: Expression): string {
  if (node.kind === 'field' || node.kind === 'oosvar') return node.name;
  if (node.kind === 'local' || node.kind === 'call') return node.text;
  const [first] = node.kind === 'map' || node.kind === 'array' ? [] : operandsOf(node);
  return first ? nameOf(first) : '_';
}

/** The JavaScript for `print`, `dump`, `tee`, `emit` and their variants. */
export function outputCode(node: OutputStatement, unit: Unit, expressions: ExpressionEmitter): string {
  const { text, redirect, args } = node;
  const place = /^e(print|dump)/.test(text) ? 'stderr' : redirect?.target;
  let target: string | undefined;
  if (typeof place === 'string') target = `m.target('${place}', '${place}')`;
  else if (place && redirect) target = `m.target('${MODES[redirect.text]}', ${expressions.value(place)})`;

  if (text.includes('print'))
    return `m.print(${target}, ${expressions.list(args)}, ' ', '${text.endsWith('n') ? '' : '\\n'}');`;
  if (text.includes('dump'))
    return `m.print(${target}, ${args.length > 0 ? expressions.list(args) : '[m.oosvars]'}, '\\n', '\\n');`;
  if (text === 'tee') {
    return args[0].kind === 'record'
      ? `${target}.push(m.record.copy());`
      : `m.tee(${target}, ${expressions.value(args[0])});`;
  }

  const sink = target ?? 'm.stream';
  const named = (nodes: readonly Expression[]): string =>
    `[${nodes.map((each) => `[${unit.constant(nameOf(each))}, ${expressions.value(each)}]`).join(', ')}]`;
  const [first, ...names] = args;
  const lashed = first.kind === 'group' ? first.items : [first];
  if (text === 'emitf')
    return `${unit.call(emitFields, sink, first.kind === 'oosvars' ? 'm.oosvars' : named([...lashed, ...names]))};`;
  const rest = [expressions.list(names), String(text === 'emitp')];
  return `${first.kind === 'oosvars' ? unit.call(emitEach, sink, 'm.oosvars', ...rest) : unit.call(emit, sink, named(lashed), ...rest)};`;
}

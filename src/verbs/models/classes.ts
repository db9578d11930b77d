import { collate } from '../../values/compare.ts';
import { inferValue } from '../../values/infer.ts';
import { formatDouble } from '../../values/number-text.ts';
import { isInt, isNumeric, toBigInt, toDouble } from '../../values/value.ts';

/** The name of the class that a label stands for. Equal numbers are one class, so that 1.0 matches 1. */
export function className(label: string): string {
  const value = inferValue(label);
  if (!isNumeric(value)) return label;
  return isInt(value) ? String(toBigInt(value)) : formatDouble(toDouble(value));
}

/** The distinct classes among some labels: numbers in order, and then text. */
export function classesAmong(labels: Iterable<string>): string[] {
  return [...new Set(Array.from(labels, className))].sort((a, b) => collate(inferValue(a), inferValue(b)));
}

/** For each label, the position of its class. */
export function positionsIn(classes: readonly string[], labels: readonly string[]): number[] {
  const positions = new Map(classes.map((name, position) => [name, position]));
  return labels.map((label) => positions.get(className(label)) ?? -1);
}

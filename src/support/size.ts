import { UsageError } from './errors.ts';

/** The bytes that `text`, the argument of the flag `name`, stands for. */
export function parseSize(text: string, name: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)([KMGT]?)(?:i?B)?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** ' KMGT'.indexOf(unit?.toUpperCase() || ' '));
  if (!(bytes >= 1)) throw new UsageError(`${name} needs a size such as 512M or 4G, not "${text}".`);
  return bytes;
}

import type { RunContext } from '../io/context.ts';
import { MlrError } from '../support/errors.ts';
import { excerpt } from '../support/printable.ts';
import { nearest } from '../support/suggest.ts';

/** A name with no regard to case, spaces or the signs that stand for spaces. */
const squeezed = (name: string): string => name.toLowerCase().replace(/[\s_.\u200b\ufeff-]/g, '');

function likelyMeant(name: string, keys: ReadonlySet<string>): string | undefined {
  return [...keys].find((key) => squeezed(key) === squeezed(name)) ?? nearest(name, keys);
}

/** Tells of each field that was read and that no record had: in a note if it looks like a slip, or under `--strict` by failing. */
export function reportMissingFields(context: RunContext, isStrict: boolean): void {
  const messages = new Set<string>();
  for (const { reader, missing, keys } of context.fieldWatches) {
    for (const name of keys.size > 0 ? missing : []) {
      const meant = likelyMeant(name, keys);
      const hint = meant === undefined ? '' : ` Did you mean "${excerpt(meant)}"?`;
      if (isStrict || hint) messages.add(`${reader}: no record has the field "${name}".${hint}`);
    }
  }
  if (isStrict && messages.size > 0) throw new MlrError([...messages].join('\nmlr: '));
  for (const message of messages) context.note(message);
}

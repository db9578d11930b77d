const WIDTH = 80;
const WIDEST_TERM = 26;

function wrapLine(line: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of line.split(' ')) {
    const fits = lines.length > 0 && lines[lines.length - 1].length + word.length < width;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

/** Fills each line of `text` to the terminal's usual width, except those that are indented. */
export function wrap(text: string, margin = 0): string {
  const lines = text.split('\n').flatMap((line) => (line.startsWith(' ') ? line : wrapLine(line, WIDTH - margin)));
  return lines.map((line) => (' '.repeat(margin) + line).trimEnd()).join('\n');
}

/** Terms on the left and what they mean on the right. A long term has lines of its own. */
export function definitions(rows: readonly (readonly [term: string, meaning: string])[]): string {
  const margin = 4 + Math.max(0, ...rows.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  const lines = rows.map(([term, meaning]) =>
    term.length > WIDEST_TERM
      ? `${wrap(term, 2)}\n${wrap(meaning, margin)}`
      : `  ${term}`.padEnd(margin) + wrap(meaning, margin).trimStart(),
  );
  return lines.map((line) => line.trimEnd()).join('\n');
}

export function titled(title: string, body: string): string {
  return body === '' ? '' : `${title}:\n${body}`;
}

export function paragraphs(parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

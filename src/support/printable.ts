// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\udc80-\udcff]/gu;
const EXCERPT_LENGTH = 80;

/** A message that is safe to show: control characters but tab and line feed, and stray bytes, are spelled out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    if (character === '\r') return '\\r';
    return code >> 12 === 2 ? `\\u${code.toString(16)}` : `\\x${(code & 0xff).toString(16).padStart(2, '0')}`;
  });
}

/** The start of some data, on one line, to be quoted in a message. */
export function excerpt(text: string): string {
  const characters = [...text.slice(0, 2 * EXCERPT_LENGTH + 2).replace(/\r?\n$|\r$/, '')];
  const start = characters.slice(0, EXCERPT_LENGTH).join('').replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  return printable(characters.length > EXCERPT_LENGTH ? `${start}...` : start);
}

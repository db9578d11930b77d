// Text as a word for a shell, a string in a program, or a regular expression.
import { encodeText } from '../../values/text.ts';

/** Controls, marks that reorder or hide text, and bytes that are not UTF-8. None may reach a terminal. */
export const UNSAFE = /[\p{Cc}\p{Cs}\u00ad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f\ufeff]/gu;

export function asHexBytes(text: string): string {
  return encodeText(text).toString('hex').replace(/../g, '\\x$&');
}

export function shellWord(word: string): string {
  if (/^[\w@%+:,./-][\w@%+:,./=-]*$/.test(word)) return word;
  if (word.search(UNSAFE) < 0) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${word.replace(/[\\']/g, '\\$&').replace(UNSAFE, asHexBytes)}'`;
}

export const shellLine = (words: readonly string[]): string => words.map(shellWord).join(' ');

export function programString(text: string): string {
  return `"${text.replace(/[\\"]/g, '\\$&').replace(UNSAFE, asHexBytes)}"`;
}

export function programField(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? `$${name}` : `$[${programString(name)}]`;
}

/** It holds no comma, so it can stand in a list. */
export function literalRegex(text: string): string {
  return text.replace(/[\\^$.|?*+()[\]{}-]/g, '\\$&').replaceAll(',', '\\x2c');
}

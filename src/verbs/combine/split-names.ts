import { encodeText } from '../../values/text.ts';

const percentEncoded = (text: string): string => encodeText(text).toString('hex').toUpperCase().replace(/../g, '%$&');

/**
 * A value as part of a file name. It is encoded as in a URL's query, or with `isRaw` only as far as it takes to keep
 * the file in its folder: path separators, and `..` where `joiner` makes each value a folder's name.
 */
export function fileNamePart(text: string, joiner: string, isRaw: boolean): string {
  if (/[/\\]/.test(joiner) && /^\.+$/.test(text)) return percentEncoded(text);
  if (isRaw) return text.replace(/[/\\\0]/g, percentEncoded);
  return text.replace(/[^\w.~ -]+/g, percentEncoded).replaceAll(' ', '+');
}

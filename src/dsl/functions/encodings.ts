import { typeError } from '../../values/format.ts';
import { latin1ToUtf8, recodeValue, utf8ToLatin1 } from '../../values/text-edit.ts';
import { ErrorValue, type Value } from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';
import { asText, onBytes } from './text-arguments.ts';

/** Node's decoders skip what they do not understand, so the text is checked first. */
function decodeBase64(text: string): Value {
  const joined = text.replace(/[\r\n]/g, '');
  const [, data, padding] = /^([A-Za-z\d+/]*)(={0,2})/.exec(joined) as RegExpExecArray;
  const partial = data.length % 4;
  const isWhole = data.length + padding.length === joined.length;
  if (isWhole && (partial + padding.length) % 4 === 0) return Buffer.from(data, 'base64');
  const fault = data.length === joined.length ? data.length - partial : data.length;
  return new ErrorValue(`illegal base64 data at input byte ${fault}`);
}

function decodeHex(text: string): Value {
  const stray = /[^\da-fA-F]/u.exec(text)?.[0];
  if (stray !== undefined) {
    const point = (stray.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
    return new ErrorValue(`encoding/hex: invalid byte: U+${point} '${stray}'`);
  }
  return text.length % 2 === 0 ? Buffer.from(text, 'hex') : new ErrorValue('encoding/hex: odd length hex string');
}

function decoder(name: string, decode: (text: string) => Value): BuiltinFunction['call'] {
  return (value) => {
    const text = asText(value);
    return text === undefined ? typeError(name, value) : decode(text);
  };
}

/** The functions of the string class that change how text is encoded. */
export const encodingFunctions: BuiltinFunction[] = [
  defineFunction({
    signature: 'base64_decode(text)',
    summary: 'The bytes that padded base64 stands for, or an error. Pass them to string to read them as text.',
    examples: [
      ['string(base64_decode("Zm9vYg=="))', 'foob'],
      ['base64_decode("Zm9vYg")', '(error)'],
    ],
    call: decoder('base64_decode', decodeBase64),
  }),
  defineFunction({
    signature: 'base64_encode(data)',
    summary: 'Text or bytes in base64.',
    examples: [['base64_encode("fooba")', 'Zm9vYmE=']],
    call: onBytes('base64_encode', (bytes) => Buffer.from(bytes).toString('base64')),
  }),
  defineFunction({
    signature: 'hex_decode(text)',
    summary: 'The bytes that pairs of hex digits stand for, or an error. Pass them to string to read them as text.',
    examples: [
      ['string(hex_decode("4fC3a9"))', 'Oé'],
      ['hex_decode("4fc")', '(error)'],
    ],
    call: decoder('hex_decode', decodeHex),
  }),
  defineFunction({
    signature: 'hex_encode(data)',
    summary: 'Text or bytes as two hex digits for each byte.',
    examples: [['hex_encode("Oé")', '4fc3a9']],
    call: onBytes('hex_encode', (bytes) => Buffer.from(bytes).toString('hex')),
  }),
  defineFunction({
    signature: 'latin1_to_utf8(value)',
    summary: 'Text whose bytes are Latin-1, as UTF-8. In a map or an array, every key and string is converted.',
    examples: [['latin1_to_utf8("caf\\xe9")', 'café']],
    call: (value) => recodeValue(value, latin1ToUtf8),
  }),
  defineFunction({
    signature: 'utf8_to_latin1(value)',
    summary: 'The reverse of latin1_to_utf8. Text with a character that Latin-1 lacks gives an error.',
    examples: [
      ['hex_encode(utf8_to_latin1("café"))', '636166e9'],
      ['utf8_to_latin1("5 €")', '(error)'],
    ],
    call: (value) => recodeValue(value, utf8ToLatin1),
  }),
];

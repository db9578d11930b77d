import { onFirstUse } from '../../support/load.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';
import { onBytes } from './text-arguments.ts';

const crypto = onFirstUse<typeof import('node:crypto')>('node:crypto');

function hashFunction(name: string, title: string, digestOfAbc: string): BuiltinFunction {
  return defineFunction({
    signature: `${name}(data)`,
    summary: `The ${title} digest of text or bytes, in hex.`,
    examples: [[`${name}("abc")`, digestOfAbc]],
    call: onBytes(name, (bytes) => crypto().createHash(name).update(bytes).digest('hex')),
  });
}

export const hashingFunctions: BuiltinFunction[] = [
  hashFunction('md5', 'MD5', '900150983cd24fb0d6963f7d28e17f72'),
  hashFunction('sha1', 'SHA-1', 'a9993e364706816aba3e25717850c26c9cd0d89d'),
  hashFunction('sha256', 'SHA-256', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'),
  hashFunction(
    'sha512',
    'SHA-512',
    'ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f',
  ),
];

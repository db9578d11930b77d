import { closeSync, openSync } from 'node:fs';
import type { Host } from '../io/context.ts';
import type { Compression } from '../io/options.ts';
import { compressionByName, compressionOfFile } from '../io/sources/compression.ts';
import { localPath } from '../io/sources/open.ts';
import { MlrError, systemError, UsageError } from '../support/errors.ts';
import type { Command } from './command.ts';
import { type Encoder, fileToReplace, replaceFile } from './replace-file.ts';
import { runCommand } from './run.ts';

function zlibEncoder(create: 'createGzip' | 'createDeflate'): Encoder {
  return async function* (pieces) {
    const { pipeline } = await import('node:stream');
    // A fault also destroys the last stream, and so is thrown from here.
    yield* pipeline(pieces, (await import('node:zlib'))[create](), () => {});
  };
}

/** A second `init` would return at once, and then swap the library's memory in the middle of its work. */
let zstdReady: Promise<void> | undefined;

/** Each piece becomes a frame; zstd allows any number of them, but not none. */
async function* zstdEncoder(pieces: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const { init, compress } = await import('@bokuweb/zstd-wasm');
  zstdReady ??= init();
  await zstdReady;
  let isEmpty = true;
  for await (const piece of pieces) {
    isEmpty = false;
    yield compress(piece, 3);
  }
  if (isEmpty) yield compress(new Uint8Array(0), 3);
}

export const ENCODERS: Partial<Record<Compression, Encoder>> = {
  gzip: zlibEncoder('createGzip'),
  zlib: zlibEncoder('createDeflate'),
  zstd: zstdEncoder,
};

function compressionOf(path: string): Compression | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    return compressionOfFile({ fd }) ?? compressionByName(path);
  } catch (error) {
    throw systemError(`open ${path}`, error);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** Checks that an input can be replaced, and says how. */
function planFor(name: string, { options }: Command): { path: string; encoder?: Encoder } {
  const path = localPath(name);
  if (path === undefined) throw new MlrError(`cannot replace ${name}: it is on the web.`);
  fileToReplace(path);
  const compression = options.input.compression ?? compressionOf(path);
  const encoder = compression && ENCODERS[compression];
  if (compression && !encoder) throw new MlrError(`cannot replace ${path}: -I cannot write ${compression} data.`);
  return { path, encoder };
}

/** `-I`: runs the command afresh on each file, and puts the output in its place. It stops at the first failure. */
export async function runInPlace(command: Command, host: Host): Promise<number> {
  const { files, options } = command;
  if (files.length === 0 || options.noInput) throw new UsageError('-I needs files to change.');
  if (options.input.prepipe) throw new UsageError('-I cannot be used with --prepipe, whose work it could not undo.');
  for (const { path, encoder } of files.map((name) => planFor(name, command))) {
    const status = await replaceFile(
      path,
      (stdout) =>
        runCommand({ ...command, files: [path] }, { ...host, stdout, outerStdout: host.stdout, isProcess: false }),
      encoder,
    );
    if (status !== 0) return status;
  }
  return 0;
}

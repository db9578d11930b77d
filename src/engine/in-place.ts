import type { Host } from '../io/context.ts';
import type { Compression } from '../io/options.ts';
import { compressionOfPath } from '../io/sources/compression.ts';
import { localPath } from '../io/sources/open.ts';
import { MlrError, UsageError } from '../support/errors.ts';
import { type Command, inputsOf } from './command.ts';
import { type Encoder, fileToReplace, replaceFile } from './replace-file.ts';
import { runCommand, withContext } from './run.ts';
import { inSameDialect } from './same-dialect.ts';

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

/** Checks that an input can be replaced, and says how. */
function planFor(name: string, { options }: Command): { path: string; encoder?: Encoder } {
  const path = localPath(name);
  if (path === undefined) throw new MlrError(`cannot replace ${name}: it is on the web.`);
  fileToReplace(path);
  const compression = options.input.compression ?? compressionOfPath(path);
  const encoder = compression && ENCODERS[compression];
  if (compression && !encoder) throw new MlrError(`cannot replace ${path}: -I cannot write ${compression} data.`);
  return { path, encoder };
}

/** `-I`: runs the command afresh on each file, and puts the output in its place. It stops at the first failure. */
export async function runInPlace(command: Command, host: Host): Promise<number> {
  const { files, options } = command;
  if (files.length === 0 || options.noInput) throw new UsageError('-I needs files to change.');
  if (options.input.prepipe) throw new UsageError('-I cannot be used with --prepipe, whose work it could not undo.');
  const rejectsPath = options.input.badRows?.file;
  const plans = files.map((name) => planFor(name, command));
  // Each file is a run of its own, and all add to the one file of bad rows.
  if (rejectsPath)
    await withContext(command, host, async ({ rejects }) => rejects?.open(rejectsPath, inputsOf(command)));
  for (const { path, encoder } of plans) {
    const own = { ...(await inSameDialect(command, path, host)), appendBadRows: true };
    const status = await replaceFile(
      path,
      (stdout) =>
        runCommand(
          { ...command, options: own, files: [path] },
          { ...host, stdout, outerStdout: host.stdout, isProcess: false },
        ),
      encoder,
    );
    if (status !== 0) return status;
  }
  return 0;
}

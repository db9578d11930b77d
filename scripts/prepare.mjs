// npm runs this after `npm ci`, before `npm pack`, and on the clone that it makes to install from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const { env } = process;

/**
 * For `npm install -g GIT_URL`, npm means to install the clone's dependencies, but passes `-g` on. That installs none,
 * and links the clone into the global folder. The package would then be unpacked through the link into the clone,
 * which npm deletes. So the link is turned back into the empty folder that it replaced. Dependencies that npm had
 * already put in that folder are gone, which is why `bundleDependencies` makes them part of the package.
 */
function undoGlobalLink() {
  const lib = process.platform === 'win32' ? '' : 'lib';
  const link = join(env.npm_config_global_prefix ?? '', lib, 'node_modules', env.npm_package_name ?? '');
  if (!lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(link) !== root) return;
  rmSync(link);
  mkdirSync(link);
}

function installBuildTools() {
  const local = ['--global=false', '--location=project', `--prefix=${root}`];
  const words = ['ci', ...local, '--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync(process.execPath, [env.npm_execpath, ...words], { cwd: root, stdio: ['ignore', 2, 2] });
}

if (/[\\/]git-clone[^\\/]*$/.test(root)) undoGlobalLink();
if (!existsSync(join(root, 'node_modules/esbuild'))) installBuildTools();
await import('./build.mjs');

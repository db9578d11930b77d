import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, MLR, mlr } from '../harness.ts';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts an sshd on loopback that knows only our key, and gives the login for GNU parallel. */
async function startSshd(folder: string, path: string) {
  const port = await freePort();
  for (const name of ['host', 'user'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(folder, name)]);
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${folder}/host`,
    `AuthorizedKeysFile ${folder}/user.pub`,
  ];
  const config = join(folder, 'sshd_config');
  writeFileSync(
    config,
    [...settings, 'PasswordAuthentication no', 'StrictModes no', 'PidFile none', `SetEnv PATH=${path}`].join('\n'),
  );
  // sshd wants this folder when it runs as root, and only its service makes it.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  const sshd = spawn('/usr/sbin/sshd', ['-D', '-e', '-f', config], { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void sshd.kill());
  expect(String(await once(sshd.stderr, 'data'))).toContain('listening');
  sshd.stderr.resume();
  const options = `-F none -o StrictHostKeyChecking=no -o UserKnownHostsFile=${folder}/known -o LogLevel=ERROR`;
  return `2/ssh ${options} -i ${folder}/user -p ${port} 127.0.0.1`;
}

test('the recipes for several hosts give what one machine does', async () => {
  const rows = Array.from({ length: 5000 }, (_, i) => `${['red', 'blue', '"a,\nb"'][i % 3]},${(i * 37) % 100}\n`);
  const folder = folderWith({ 'big.csv': `color,x\n${rows.join('')}`, 'bin/.keep': '' });
  symlinkSync(MLR, join(folder, 'bin/mlr'));
  const PATH = `${folder}/bin:${dirname(process.execPath)}:/usr/bin:/bin`;
  const env = { PATH, HOME: folder, HOSTS: await startSshd(folder, PATH) };
  const page = readFileSync(new URL('../../docs/large-files.md', import.meta.url), 'utf8');
  const recipes = [...page.matchAll(/```sh\n(seq [^`]*--sshlogin[^`]*)```/g)].map(([, recipe]) => recipe);
  const results = recipes.map((recipe) =>
    execFileSync('bash', ['-o', 'pipefail', '-c', recipe], { cwd: folder, env, encoding: 'utf8' }),
  );
  expect(results).toEqual([
    await mlr(`--csv filter '$x > 50' ${folder}/big.csv`),
    await mlr(`--csv stats1 -a sum -f x -g color ${folder}/big.csv`),
  ]);
});

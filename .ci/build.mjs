// Compiles to dist/. With --install, first installs the dependencies if any is missing.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

const { bin, dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function runOrExit(command, args, options) {
  // Standard output is left to the script that follows, which may print JSON.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const lacking = Object.keys({ ...dependencies, ...devDependencies }).some(
  (name) => !existsSync(`node_modules/${name}/package.json`),
);
if (lacking && process.argv.includes('--install')) {
  runOrExit('npm', ['ci', '--include=dev'], { shell: process.platform === 'win32' });
}
runOrExit(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')]);
// The compiler never removes the output of a deleted source, which would count in the build's hash.
for (const file of readdirSync('dist', { recursive: true })) {
  const stem = file.replace(/\.(js|d\.ts)$/, '');
  const hasSource = existsSync(`${stem}.ts`) || existsSync(`${stem}.tsx`);
  const isBundled = /^(pages|arenas.node.chunks)/.test(file);
  if (stem !== file && !isBundled && !hasSource) rmSync(`dist/${file}`);
}
await import('./bundle-command.mjs');
await import('./bundle-web.mjs');
await import('./config-schema.mjs');
chmodSync(bin.chainmarket, 0o755);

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

// Under an older Node, vitest dies as it loads, and does not say why.
const [major, minor] = process.versions.node.split('.').map(Number);
const runsVitest = major >= 24 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
if (process.env.npm_lifecycle_event?.startsWith('pretest') && !runsVitest) {
  console.error(`The tests need Node 20.19+, 22.12+ or 24+. This is ${process.version}.`);
  process.exit(1);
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

// Prints every speed target beside its measurement. `npm run bench -- peer` runs those whose names have that word.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { measures } from './measures.js';

/** A process of its own keeps one measure's compiled code and garbage from affecting the next. */
function measureApart(index) {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), '--only', String(index)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

const [word = '', index] = process.argv.slice(2);
if (word === '--only') {
  console.log(JSON.stringify(await measures[Number(index)].measure()));
} else {
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Measure | Result | Target | Measured |\n| --- | --- | --- | --- |');
  for (const [at, { name, atLeast, atMost }] of measures.entries()) {
    if (!name.includes(word)) continue;
    const [figure, detail] = measureApart(at);
    const missed = figure < (atLeast ?? -Infinity) || figure > (atMost ?? Infinity);
    const target = `${atLeast ? `≥ ${atLeast}` : atMost ? `≤ ${atMost}` : 'none'}${missed ? ', missed' : ''}`;
    console.log(`| ${name} | ${figure.toFixed(2)} | ${target} | ${detail} |`);
  }
}

import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { finish, isRunning, linesOf, start, until } from '../arenas/trials/processes.js';
import { bin, cli, cliJson, folderWith } from './cli.js';
import { hasPython, runPython } from './python.js';
import { CAUTIOUS, SMALL, bot } from './programs-helpers.js';

describe.skipIf(!hasPython)('in Python', () => {
  test.each(['run', 'tournament --trials 2 --workers 1'])(
    'all that a program writes to standard error reaches a reader who is late, in "%s"',
    (command) => {
      const each = `if m["type"] == "end": print(1, file=open("ends", "a")); sys.stderr.write(("é" * 50 + "\\n") * 9000)`;
      const folder = folderWith({ 'bot.py': bot({ each }) });
      const script = `"$0" "$1" ${command} ${SMALL} --agent ./bot.py 2>&1 >/dev/null | (until [ -s ends ]; do sleep 0.1; done; sleep 0.3; sort | uniq -c)`;
      const { stdout } = spawnSync('sh', ['-c', script, process.execPath, bin], {
        cwd: folder,
        encoding: 'utf8',
      });
      expect(stdout.trim()).toBe(`${9000 * linesOf(folder, 'ends').length} ${'é'.repeat(50)}`);
    },
  );

  test('where the package is not installed, market_env.py says so and asks no registry for it', async () => {
    const asked = [];
    const registry = createServer((request, response) => {
      asked.push(request.url);
      response.writeHead(404).end();
    });
    await once(registry.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void registry.close());
    const cwd = folderWith({ 'package.json': '{}' });
    const env = {
      npm_config_registry: `http://127.0.0.1:${registry.address().port}`,
      npm_config_cache: join(cwd, 'cache'),
      npm_config_prefix: cwd,
      npm_config_update_notifier: 'false',
    };
    const script = 'from market_env import MarketEnv\nMarketEnv().reset()';
    await expect(runPython(script, { cwd, env })).rejects.toThrow('is not installed here');
    expect(asked).toEqual([]);
  });

  test('a program passes check, is audited, and gives the same bytes in child processes', async () => {
    const folder = folderWith({ 'cautious.py': CAUTIOUS });
    expect(cliJson('check ./cautious.py --trials 10', folder).passed).toBe(true);
    const [own, builtIn] = cliJson(
      'audit --mechanism greedy --size 500 --agent ./cautious.py --agent shade:margin=0.02 --trials 2 --sample 1 --examples 0',
      folder,
    ).average;
    expect(own).toEqual({ ...builtIn, agent: 'cautious' });

    const command = `tournament ${SMALL} --trials 3 --agent ./cautious.py --agent truthful --json`;
    expect(await finish(`${command} --workers 2 --out out`, folder)).toEqual(
      await finish(`${command} --workers 0`, folder),
    );
    writeFileSync(join(folder, 'cautious.py'), `${CAUTIOUS}# Edited.\n`);
    expect((await finish(`${command} --out out`, folder)).stderr).toContain(
      'other plugin code: ./cautious.py',
    );
  });

  test('each broken program of a class is named with its cause, and the others are ranked as without them', () => {
    const faults = {
      crashes: [
        bot({ each: 'if m.get("period") == 3: 1 / 0' }),
        /in period 3, it exited with code 1[^]*line 5[^]*ZeroDivisionError/,
      ],
      hangs: [bot({ each: 'while m.get("period") == 3: pass' }), /no answer within the time limit of 1 s/],
      unflushed: [bot({ flush: 'False', top: 'sys.stdout = open(1, "w")' }), /flush/],
      rubbish: [bot({ each: 'print("thinking")' }), /it answered "thinking"/],
      eager: [bot({ each: 'if m["type"] == "start": print("[]")' }), /more lines than there were steps/],
      endless: [bot({ top: 'while True: sys.stdout.write("x" * 99999)' }), /a line of more than/],
      late: [
        bot({ each: 'm["type"] == "start" or m["period"]' }),
        /exited with code 1 at the end[^]*KeyError/,
      ],
    };
    const folder = folderWith({
      ...Object.fromEntries(Object.entries(faults).map(([name, [source]]) => [`class/${name}.py`, source])),
      'class/sound.py': bot({}),
    });
    const command = `tournament ${SMALL} --trials 2 --agent shade --solo --time-limit 1 --workers 1 --json --agent ./class`;
    const { status, stdout } = cli(command, folder);
    const { disqualified, results } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(Object.fromEntries(disqualified.map(({ agent, problem }) => [agent, problem]))).toEqual(
      Object.fromEntries(
        Object.entries(faults).map(([name, [, problem]]) => [name, expect.stringMatching(problem)]),
      ),
    );
    expect(results).toEqual(cliJson(`${command.replace(' --json', '')}/sound.py`, folder).results);
  });

  test.each([
    ['run', 'SIGKILL'],
    ['tournament --workers 1', 'SIGKILL'],
    ['tournament --workers 1', 'SIGINT'],
  ])('neither a program nor its child outlives "%s" after %s', async (command, signal) => {
    const top =
      'import subprocess\nprint(os.getpid(), subprocess.Popen(["sleep", "600"]).pid, sep="\\n", file=open("pids", "w"), flush=True)\nwhile True: time.sleep(1)';
    const folder = folderWith({ 'bot.py': bot({ top }) });
    const { child, ended } = start(`${command} ${SMALL} --agent ./bot.py`, folder);
    await until(() => linesOf(folder, 'pids').length === 2);
    const running = () => linesOf(folder, 'pids').filter((pid) => isRunning(Number(pid)));
    expect(running()).toHaveLength(2);
    child.kill(signal);
    await ended;
    await until(() => running().length === 0);
  });
});

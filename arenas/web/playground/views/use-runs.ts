import { useEffect, useRef, useState } from 'preact/hooks';
import type { Inspection, Outcome, Problem, Sign } from '../messages.js';
import { ask, problemIn } from '../sandbox.js';
import { askTypes } from '../types/client.js';
import type { TypeWarning } from '../types/service.js';
import type { Bench } from '../work/bench.js';
import type { Task } from '../work/command.js';

const PAUSE_IN_TYPING = 500;

export interface Run extends Omit<Sign, 'type'> {
  readonly task: Task;
  readonly state: 'running' | 'stopped' | 'ended';
  readonly outcome?: Outcome;
  readonly problem?: Problem;
}

/** The latest action. Starting one stops the one before. */
export function useRun(): { run?: Run; start: (task: Task) => void; stop: () => void } {
  const [run, setRun] = useState<Run>();
  const controller = useRef<AbortController>(null);
  useEffect(() => () => controller.current?.abort(), []);
  return {
    run,
    start(task) {
      controller.current?.abort();
      controller.current = new AbortController();
      setRun({ task, state: 'running' });
      const onSign = (sign: Sign): void => setRun((last) => last && { ...last, ...sign });
      void ask(task, controller.current.signal, onSign).then((answer) => {
        const outcome = answer.type === 'outcome' ? answer : undefined;
        setRun({ task, state: 'ended', outcome, problem: problemIn(answer) });
      });
    },
    stop() {
      controller.current?.abort();
      setRun((last) => last && { task: last.task, state: 'stopped' });
    },
  };
}

/** What loading the file shows, soon after each edit. While the file is broken, its last kind and fields stay. */
export function useInspection(bench: Bench, mayRun: boolean): Inspection | undefined {
  const [inspection, setInspection] = useState<Inspection>();
  const lastCode = useRef(bench.code);
  useEffect(() => {
    if (!mayRun) return;
    const controller = new AbortController();
    async function inspect(): Promise<void> {
      const answer = await ask({ command: 'inspect', bench }, controller.signal);
      const problem = problemIn(answer);
      const found = answer.type === 'inspection' ? answer : undefined;
      setInspection((last) => {
        const { kind, fields = [] } = (problem ? last : found) ?? {};
        return {
          type: 'inspection',
          kind,
          fields,
          mechanismFields: (found ?? last)?.mechanismFields ?? [],
          problem,
        };
      });
    }
    const timer = setTimeout(() => void inspect(), bench.code === lastCode.current ? 0 : PAUSE_IN_TYPING);
    lastCode.current = bench.code;
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [mayRun, bench.code, bench.mechanism, bench.mechanismParams.rule]);
  return inspection;
}

interface Checked {
  readonly code: string;
  readonly warnings: readonly TypeWarning[];
}

/** What TypeScript finds wrong with the code, soon after each edit. */
export function useTypeWarnings(code: string, mayLoad: boolean): Checked | undefined {
  const [checked, setChecked] = useState<Checked>();
  useEffect(() => {
    if (!mayLoad) return;
    let isWanted = true;
    async function check(): Promise<void> {
      // If the compiler fails, the next action says so.
      const warnings = await askTypes('warnings', code).catch(() => []);
      if (isWanted) setChecked({ code, warnings });
    }
    const timer = setTimeout(() => void check(), PAUSE_IN_TYPING);
    return () => {
      clearTimeout(timer);
      isWanted = false;
    };
  }, [code, mayLoad]);
  return checked;
}

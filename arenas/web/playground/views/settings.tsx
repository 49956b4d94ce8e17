import type { JSX } from 'preact';
import { mechanisms, priceRules } from '../../../../engine/index.js';
import { generatorSchema } from '../../../../engine/internal.js';
import { builtInAgents, RULE_TAKERS } from '../../../core/plugins/load.js';
import type { Field, Inspection } from '../messages.js';
import { isOwnMechanism, pathOf, type Bench } from '../work/bench.js';
import { EXPLOIT_SIZE, GENERATOR_SETTINGS } from '../work/command.js';
import { Form, withStrays } from './fields.js';

const MECHANISMS = Object.values(mechanisms);

const GENERATOR_FIELDS: Field[] = GENERATOR_SETTINGS.map((name) => {
  const schema = generatorSchema.shape[name as 'size'];
  return { name, fallback: String(schema.parse(undefined)), description: schema.description };
});
export const FILE_FIELDS: Field[] = [
  {
    name: 'decimal',
    choices: ['point', 'comma'],
    description: 'The decimal mark, if numbers such as 1,200 are ambiguous.',
  },
  { name: 'encoding', description: 'The text encoding, if it is not detected.' },
];
const SEED: Field = {
  name: 'seed',
  fallback: '1',
  description: 'The random seed. The same seed gives the same result.',
};
const ACTION_FIELDS: Field[] = [
  {
    name: 'trials',
    description: `How many markets to play. If empty, Rank uses 20, Exploit learns from ${EXPLOIT_SIZE.trials}, and Audit chooses.`,
  },
  {
    name: 'head-to-head',
    fallback: 'false',
    choices: ['false', 'true'],
    description: 'Whether Rank also plays each pair of agents alone.',
  },
  {
    name: 'search',
    description: 'If set, Audit searches this many small random markets instead of the market above.',
  },
];

interface SettingsProps {
  readonly bench: Bench;
  readonly inspection?: Inspection;
  readonly change: (changes: Partial<Bench>) => void;
  readonly onFiles: (files: File[]) => void;
}

function MechanismSettings({ bench, inspection, change }: SettingsProps): JSX.Element {
  const { kind = 'agent', mechanismFields = [] } = inspection ?? {};
  const path = pathOf(bench);
  const own = kind === 'agent' || kind === 'scenario' ? [] : [path];
  const names = new Set([...own, bench.mechanism, ...MECHANISMS.map(({ name }) => name)].sort());
  const chosen = MECHANISMS.find(({ name }) => name === bench.mechanism);
  const rules = [
    ...(kind === 'price-rule' ? [path] : []),
    ...Object.values(priceRules).map(({ name }) => name),
  ];
  const fields = mechanismFields.map((field) =>
    field.name === 'rule' && RULE_TAKERS.has(bench.mechanism)
      ? { name: 'rule', choices: rules, description: 'The price rule that sets the price.' }
      : field,
  );
  return (
    <section>
      <h2>Mechanism</h2>
      <select
        aria-label="Mechanism"
        value={bench.mechanism}
        onChange={({ currentTarget: { value } }) => {
          const takesOwn = kind === 'price-rule' && RULE_TAKERS.has(value);
          change({ mechanism: value, mechanismParams: takesOwn ? { rule: path } : {} });
        }}
      >
        {[...names].map((name) => (
          <option value={name}>
            {name === path && kind !== 'mechanism' ? `${bench.file}, inside Chain` : name}
          </option>
        ))}
      </select>
      {chosen && <p class="pg-note">{chosen.description}</p>}
      {own.length > 0 && !isOwnMechanism(bench) && (
        <p class="pg-notice">Your file is not in use. Choose it as the mechanism.</p>
      )}
      <Form
        fields={withStrays(fields, bench.mechanismParams)}
        values={bench.mechanismParams}
        onChange={(mechanismParams) => change({ mechanismParams })}
      />
    </section>
  );
}

function Opponents({ bench: { opponents }, inspection, change }: SettingsProps): JSX.Element {
  const names = new Set(['truthful', ...builtInAgents.map(({ name }) => name), ...opponents]);
  const toggled = (name: string): string[] =>
    opponents.includes(name) ? opponents.filter((other) => other !== name) : [...opponents, name];
  return (
    <section>
      <h2>{(inspection?.kind ?? 'agent') === 'agent' ? 'Opponents' : 'Agents'}</h2>
      <div class="pg-chips">
        {[...names].map((name) => (
          <button
            aria-pressed={opponents.includes(name)}
            title={builtInAgents.find((agent) => agent.name === name)?.description}
            onClick={() => change({ opponents: toggled(name) })}
          >
            {name}
          </button>
        ))}
      </div>
    </section>
  );
}

export function Settings(props: SettingsProps): JSX.Element {
  const { bench, inspection, change, onFiles } = props;
  const { kind, fields = [] } = inspection ?? {};
  const own = withStrays(kind === 'agent' || kind === 'scenario' ? fields : [], bench.params);
  const market = bench.traders ? FILE_FIELDS : kind === 'scenario' ? [] : GENERATOR_FIELDS;
  const settings = {
    values: bench.settings,
    onChange: (values: Bench['settings']) => change({ settings: values }),
  };
  return (
    <div class="pg-card pg-settings">
      {own.length > 0 && (
        <section>
          <h2>Your parameters</h2>
          <Form fields={own} values={bench.params} onChange={(params) => change({ params })} />
        </section>
      )}
      <MechanismSettings {...props} />
      <Opponents {...props} />
      <section>
        <h2>Market</h2>
        <Form fields={[...market, SEED]} {...settings} />
        {bench.traders ? (
          <p class="pg-drop">
            <span>
              The traders come from <b>{bench.traders.name}</b>.
            </span>
            <button class="pg-button" onClick={() => change({ traders: undefined })}>
              Remove
            </button>
          </p>
        ) : (
          <label class="pg-drop">
            <span>
              Or drop a trader file on the page, or <u>choose one</u>:{' '}
              <code>id, side, arrival, departure, value</code>
            </span>
            <input
              type="file"
              onChange={({ currentTarget }) => {
                onFiles([...currentTarget.files!]);
                // Otherwise the same file could not be chosen again.
                currentTarget.value = '';
              }}
            />
          </label>
        )}
      </section>
      <section>
        <h2>Rank, Audit and Exploit</h2>
        <Form fields={ACTION_FIELDS} {...settings} />
      </section>
    </div>
  );
}

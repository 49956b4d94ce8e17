import type { JSX } from 'preact';
import type { Field } from '../messages.js';
import type { Fields } from '../work/bench.js';

interface FormProps {
  readonly fields: readonly Field[];
  readonly values: Fields;
  readonly onChange: (values: Fields) => void;
}

/** The fields, and one for each value that has lost its own, so that it can still be cleared. */
export const withStrays = (fields: readonly Field[], values: Fields): Field[] => [
  ...fields,
  ...Object.keys(values)
    .filter((name) => fields.every((field) => field.name !== name))
    .map((name) => ({ name })),
];

/** A form in which an empty field shows its default. */
export function Form({ fields, values, onChange }: FormProps): JSX.Element | null {
  if (fields.length === 0) return null;
  return (
    <div class="pg-fields">
      {fields.map(({ name, description, fallback = '', choices }) => {
        const value = Object.hasOwn(values, name) ? values[name] : '';
        function set({ currentTarget }: { currentTarget: { value: string } }): void {
          const entries = Object.entries({ ...values, [name]: currentTarget.value });
          onChange(Object.fromEntries(entries.filter(([, text]) => text !== '')));
        }
        return (
          <label key={name}>
            <span>{name}</span>
            {choices ? (
              <select name={name} value={value === fallback ? '' : value} onChange={set}>
                <option value="">{fallback || 'default'}</option>
                {[...new Set([...choices, value])]
                  .filter((choice) => choice !== fallback && choice !== '')
                  .map((choice) => (
                    <option>{choice}</option>
                  ))}
              </select>
            ) : (
              <input name={name} value={value} placeholder={fallback} autocapitalize="off" onInput={set} />
            )}
            {description && <small>{description}</small>}
          </label>
        );
      })}
    </div>
  );
}

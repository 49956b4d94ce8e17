import { InputError, LIMITS } from '../../engine/index.js';
import type { Host, OutputFile } from '../core/host.js';
import { type Finished, defineArena } from '../arena.js';
import type { Conversion } from './conversion.js';
import { review } from './notices.js';
import type { ImportResult } from './result.js';
import { summarizeImport } from './summary.js';
import { importOptions, type ImportSettings } from './settings.js';

const PLAIN = /^\w[\w#.-]*$/;

async function writeTraders(output: OutputFile, conversion: Conversion): Promise<void> {
  const { csvRows } = await import('../report/csv.js');
  // Most ids need no quotes, and the library would be the slowest step of all.
  const cell = (text: string): string => (PLAIN.test(text) ? text : csvRows([[text]]).slice(0, -1));
  const { hasOwners } = conversion;
  const header = `id,side,arrival,departure,value${hasOwners ? ',owner' : ''}\n`;
  output.write(header);
  let bytes = header.length;
  for (const { id, side, arrival, departure, value, owner } of conversion.traders()) {
    const row = `${cell(id)},${side},${arrival},${departure},${value}${hasOwners ? `,${cell(owner)}` : ''}\n`;
    output.write(row);
    if ((bytes += Buffer.byteLength(row)) <= LIMITS.fileBytes) continue;
    throw new InputError(
      `The trader file would pass the limit of ${LIMITS.fileBytes / 2 ** 20} MiB. Give a larger --lot, or split the orders.`,
    );
  }
  output.finish();
}

async function importOrders(host: Host, options: ImportSettings): Promise<Finished<ImportResult>> {
  const { file, to } = options;
  if (file === undefined || to === undefined) {
    throw new InputError('Give a file of orders and the trader file to write: import FILE --to FILE.');
  }
  const config = { ...options, file, to };
  delete config.commandLine;
  host.files.checkDistinct([['the file of orders', file]], [['the trader file', to]]);
  if (/\.(?:gz|xlsx?)$/i.test(to))
    throw new InputError(`A trader file is plain CSV. Give ${to} the ending .csv.`);
  // Other commands should not wait for the parser to load.
  const { Conversion } = await import('./conversion.js');
  const raw = await host.files.rawFile(config);
  try {
    const opened = await raw.open();
    const { checkIds, notices: ofFile = [] } = opened;
    let conversion: Conversion;
    try {
      conversion = new Conversion(file, opened, options, { checkMemory: raw.checkMemory });
    } catch (error) {
      const { UnknownColumns } = await import('../trader-files/header.js');
      if (error instanceof UnknownColumns)
        error.message += (await import('./suggestion.js')).suggestedImport(file, opened, options);
      // The orders may be on another sheet.
      if (error instanceof InputError) error.message += ofFile.map(({ message }) => `\n${message}`).join('');
      throw error;
    }
    await checkIds?.([...conversion.reader.orders.ids(), ...conversion.reader.owners.values()]);
    await writeTraders(host.files.create(to), conversion);
    const { figures, notices } = review(file, conversion);
    const result = { ...host.header('import', [...ofFile, ...notices]), config, ...figures };
    return { result, summarize: () => summarizeImport(result) };
  } finally {
    raw.close();
  }
}

export const importArena = defineArena({
  command: 'import',
  description: 'turn raw orders into a trader file',
  options: importOptions,
  play: importOrders,
});

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The default export of a user's file. */
export async function importPluginFile(file: string): Promise<unknown> {
  const { register } = await import('tsx/esm/api');
  register();
  return ((await import(pathToFileURL(resolve(file)).href)) as { default?: unknown }).default;
}

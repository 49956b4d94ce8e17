import type { Encodings } from '../../../trader-files/decode.js';
import { tradersFromBytes } from '../../../trader-files/traders-from-bytes.js';
import type { Host } from '../../../core/host.js';
import { fileNotices } from '../../../trader-files/notices.js';
import type { Notice } from '../../../core/notice.js';
import type { PluginSource } from '../../../core/plugins/source.js';
import { hostFor } from '../../host.js';

const ENCODINGS: Encodings = {
  encodingExists(name) {
    try {
      return !!new TextDecoder(name);
    } catch {
      return false;
    }
  },
  decode: (bytes, name) => new TextDecoder(name).decode(bytes),
  getDecoder(name) {
    const decoder = new TextDecoder(name);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  },
};

/** The browser's host, with the editor's file and the bytes of one trader file. */
export function playgroundHost(
  options: Parameters<typeof hostFor>[0],
  plugins: PluginSource,
  traders: Uint8Array,
): Host {
  const host = hostFor(options, plugins);
  let ofFile: readonly Notice[] = [];
  return {
    ...host,
    records: true,
    files: {
      ...host.files,
      async readTraders(path, reading) {
        const rows = await tradersFromBytes(path, traders, reading, () => Promise.resolve(ENCODINGS));
        ofFile = fileNotices(path, rows, reading);
        return { ...rows, notices: ofFile };
      },
    },
    header: (command, notices = [], unshown) => host.header(command, [...ofFile, ...notices], unshown),
  };
}

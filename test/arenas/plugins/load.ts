import * as load from '../../../arenas/core/plugins/load.js';
import { PluginFiles } from '../../../arenas/node/loader/plugin-files.js';

export const loadAgent = (choice, loading = {}) =>
  load.loadAgent(choice, { files: new PluginFiles(), ...loading });
export const loadMechanism = (choice) => load.loadMechanism(choice, { files: new PluginFiles() });

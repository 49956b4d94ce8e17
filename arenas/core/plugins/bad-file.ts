import { InputError } from '../../../engine/index.js';

/** A file that is there but holds no usable plugin, which may be its author's mistake and not the caller's. */
export class BadPluginFile extends InputError {}

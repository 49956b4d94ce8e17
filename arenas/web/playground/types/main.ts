// The worker of types.html. It never runs the editor's code.
import { createTypeService, type TypeService } from './service.js';

/** The bundler fills this in. */
declare const DECLARATIONS: Record<string, string>;

const service = createTypeService(DECLARATIONS);

self.onmessage = ({ ports: [questions] }: MessageEvent): void => {
  questions.onmessage = ({
    data: [name, args],
    ports: [reply],
  }: MessageEvent<[keyof TypeService, unknown[]]>) => {
    try {
      reply.postMessage({ answer: (service[name] as (...given: unknown[]) => unknown)(...args) });
    } catch (error) {
      reply.postMessage({ error: String(error) });
    }
  };
  questions.postMessage('ready');
};

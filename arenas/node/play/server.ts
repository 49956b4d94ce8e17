import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { siteFiles } from './site.js';

const HOST = '127.0.0.1';
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

/** Serves the playground from memory, so that no request can name a file on the disk. Gives its address. */
export async function serveSite(port: number): Promise<string> {
  const files = new Map([...siteFiles()].map(([name, text]) => [`/${name}`, text]));
  const server = createServer(({ method, url = '' }, response) => {
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const text = files.get(path);
    if (method !== 'GET' && method !== 'HEAD')
      return void response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    if (text === undefined) return void response.writeHead(404).end('Not found\n');
    response.writeHead(200, {
      'Content-Type': `${TYPES[extname(path)]}; charset=utf-8`,
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
    });
    response.end(text);
  });
  await once(server.listen(port, HOST), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const problem =
      cause.code === 'EADDRINUSE'
        ? 'is in use, perhaps by another playground'
        : `cannot be opened (${cause.code})`;
    throw new InputError(`Port ${port} ${problem}. Choose another with --port.`, { cause });
  });
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}

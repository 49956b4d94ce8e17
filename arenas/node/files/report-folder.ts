import { createHash } from 'node:crypto';
import { lstatSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PAGE_FILE } from '../../core/output.js';
import { writeWhole, contentOf } from './whole-file.js';

const LISTED_FILE = /^<meta name="chainmarket-file" content="([\w-]+\.(?:csv|svg|html|ts)) (\w+)">$/gm;

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Whether a page is one of our reports, of any release, by how they all begin. */
export const isReportPage = (page: string): boolean =>
  page.includes('<link rel="icon" href="data:,">\n') &&
  page.includes('<body><main>\n<header><p class="answer">');

/** The tables, charts and replays that a page lists. */
export const listedFiles = (page: string): string[] =>
  [...page.matchAll(LISTED_FILE)].map(([, name]) => name);

/** The tables, charts and replays that a page lists, and that are still as it left them. */
export function uneditedFiles(folder: string, page: string): string[] {
  return [...page.matchAll(LISTED_FILE)].flatMap(([, name, digest]) => {
    const content = contentOf(join(folder, name));
    return content !== undefined && digestOf(content) === digest ? [name] : [];
  });
}

/**
 * The tables and charts beside a page. The page lists them, so that the next report in the same folder can
 * tell them from the user's own files: it replaces or removes the first kind, and never touches the second.
 */
export class ReportFolder {
  private readonly page: string;
  private readonly earlier: Set<string>;
  private readonly files = new Map<string, string>();

  /** @param input - The trader file being read, which is the user's whatever its name. */
  constructor(
    private readonly folder: string,
    input?: string,
  ) {
    this.page = contentOf(join(folder, PAGE_FILE)) ?? '';
    this.earlier = new Set(
      listedFiles(this.page).filter(
        (name) => input === undefined || resolve(folder, name) !== resolve(input),
      ),
    );
  }

  /** Returns the file's name, which has a number if the plain one is taken. */
  add(stem: string, extension: 'csv' | 'svg', content: string): string {
    const safe = stem.toLowerCase().replace(/\W+/g, '-').slice(0, 80).replace(/^-|-$/g, '') || 'untitled';
    let name = `${safe}.${extension}`;
    for (let number = 2; !this.isFree(name, content); number++) name = `${safe}-${number}.${extension}`;
    this.files.set(name, content);
    return name;
  }

  /** A replay or an agent keeps its name: any file of the user's has been moved out of its way. */
  addNamed(name: string, content: string): void {
    this.files.set(name, content);
  }

  /** The list of files, for the page's head. */
  listing(): string[] {
    return [...this.files].map(
      ([name, content]) => `<meta name="chainmarket-file" content="${name} ${digestOf(content)}">`,
    );
  }

  /** Writes everything, and removes what is left of the earlier report unless somebody has edited it. */
  save(page: string): void {
    for (const [name, content] of this.files) writeWhole(join(this.folder, name), content);
    writeWhole(join(this.folder, PAGE_FILE), page);
    for (const name of uneditedFiles(this.folder, this.page)) {
      if (!this.files.has(name)) rmSync(join(this.folder, name));
    }
  }

  private isFree(name: string, content: string): boolean {
    if (this.files.has(name)) return false;
    const path = join(this.folder, name);
    const existing = lstatSync(path, { throwIfNoEntry: false });
    return !existing || (existing.isFile() && (this.earlier.has(name) || contentOf(path) === content));
  }
}

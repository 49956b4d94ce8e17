/** Control characters, halves of surrogate pairs, and marks that reorder the text around them. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF\u202A-\u202E\u2066-\u2069]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Users' text must not control a terminal or make an XML file invalid. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, '\uFFFD');

/** Text for an element or a double-quoted attribute, in HTML or SVG. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);

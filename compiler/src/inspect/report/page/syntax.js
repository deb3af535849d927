// Colours keywords, literals and comments, in all the languages that the page shows.

import { element } from "./dom.js";

const KEYWORDS = new Set(
  `abort begin break case char const continue default do double else end enum extern false fi float for function goto
  if int long od read return short signed sizeof skip slot static struct switch then to trap true typedef union
  unsigned void volatile while write`.split(/\s+/),
);

const TOKEN = /(\/\/.*|\/\*[^]*?\*\/)|("(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])+'|\d[\w.]*)|[@$]?\w+(?:\.\d+)?/g;

/**
 * The pieces of each line of a text.
 * @param {string} text
 */
export function colouredLines(text) {
  /** @type {(Node | string)[][]} */
  const lines = [[]];
  let done = 0;
  /**
   * @param {number} end
   * @param {string} className
   */
  const take = (end, className) => {
    text.slice(done, end).split("\n").forEach((piece, index) => {
      if (index > 0) lines.push([]);
      if (piece) lines[lines.length - 1].push(className ? element("span", className, piece) : piece);
    });
    done = end;
  };
  for (const { 0: token, 1: comment, 2: literal, index } of text.matchAll(TOKEN)) {
    const className = (comment && "comment") || (literal && "literal") || (KEYWORDS.has(token) && "keyword");
    if (className) {
      take(index, "");
      take(index + token.length, className);
    }
  }
  take(text.length, "");
  return lines;
}

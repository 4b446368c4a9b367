// Breakpoints. Those on lines are part of the work, and move with the text as it is edited.
// One on an instruction that does not start a line lasts until the text changes.

/** @import { Line, Place } from "./protocol.js" */
/** @import { Shelf } from "./shelf.js" */

export class Breakpoints {
  /** @type {Map<number, Place>} the first place on each line */
  #starts = new Map();
  /** @type {Set<string>} */
  #loose = new Set();
  #shelf;

  /** @param {Shelf} shelf */
  constructor(shelf) {
    this.#shelf = shelf;
    shelf.listen((event) => event === "opened" && this.#loose.clear());
  }

  get lines() {
    return new Set(this.#shelf.work.breaks);
  }

  /** The names of the places to stop at. */
  get names() {
    return [...new Set([...this.#loose, ...[...this.lines].flatMap((line) => this.#starts.get(line)?.name ?? [])])];
  }

  /** @param {Place[]} places of the program that has just been loaded */
  learn(places) {
    this.#starts = new Map([...places].reverse().map((place) => [place.line, place]));
  }

  /**
   * Sets or clears the breakpoint of a line or, if that has no instruction, of the next line that has one.
   * @returns {string} what was done
   */
  toggleLine(/** @type {number} */ wanted) {
    const lines = this.lines;
    const line = lines.has(wanted) ? wanted : [...this.#starts.keys()].sort((a, b) => a - b).find((start) => start >= wanted);
    if (!line) return "There is no instruction here to stop at.";
    if (!lines.delete(line)) lines.add(line);
    this.#shelf.change({ breaks: [...lines] });
    return `Breakpoint ${lines.has(line) ? "set on" : "removed from"} line ${line}.`;
  }

  /** @param {Pick<Line, "place" | "name" | "at">} instruction */
  toggle({ place, name, at }) {
    if (at && this.#starts.get(at.line)?.place === place) return void this.toggleLine(at.line);
    if (!this.#loose.delete(name)) this.#loose.add(name);
    this.#shelf.change({}); // so that everything is drawn again
  }

  /** Returns the lines that the breakpoints are on once the source is `after`. Those on deleted lines go. */
  follow(/** @type {string} */ after) {
    this.#loose.clear();
    const [old, now] = [this.#shelf.work.source.split("\n"), after.split("\n")];
    const shared = Math.min(old.length, now.length);
    let head = 0;
    while (head < shared && old[head] === now[head]) head++;
    let tail = 0;
    while (head + tail < shared && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
    return [...this.lines].flatMap((line) => {
      if (line > old.length - tail) return line + now.length - old.length;
      return line <= now.length - tail ? line : [];
    });
  }
}

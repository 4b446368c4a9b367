// Breakpoints. Those on lines are part of the project, and move with the text as it is edited.
// One on an instruction that does not start a line lasts until the text changes.

/** @import { Line, Place } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

export class Breakpoints {
  /** @type {Map<number, Place>} the first place on each line */
  #firstPlaces = new Map();
  /** @type {Set<string>} the names of places that have a breakpoint and are not first on their line */
  #midLine = new Set();
  #workspace;

  /** @param {Workspace} workspace */
  constructor(workspace) {
    this.#workspace = workspace;
    workspace.listen((event) => {
      if (event === "opened") this.#midLine.clear();
    });
  }

  get lines() {
    return new Set(this.#workspace.project.breaks);
  }

  /** The names of the places to stop at. */
  get names() {
    const onLines = [...this.lines].flatMap((line) => this.#firstPlaces.get(line)?.name ?? []);
    return [...new Set([...this.#midLine, ...onLines])];
  }

  /** @param {Place[]} places of the program that has just been loaded */
  setPlaces(places) {
    this.#firstPlaces = new Map([...places].reverse().map((place) => [place.line, place]));
  }

  /**
   * Sets or clears the breakpoint of a line or, if that has no instruction, of the next line that has one.
   * @returns {string} what was done
   */
  toggleLine(/** @type {number} */ wanted) {
    const lines = this.lines;
    const line = lines.has(wanted) ? wanted : [...this.#firstPlaces.keys()].sort((a, b) => a - b).find((start) => start >= wanted);
    if (!line) return "There is no instruction here to stop at.";
    toggleMember(lines, line);
    this.#workspace.change({ breaks: [...lines] });
    return `Breakpoint ${lines.has(line) ? "set on" : "removed from"} ${this.#nameOf(line)}.`;
  }

  #nameOf(/** @type {number} */ line) {
    if (!this.#workspace.machine.labelled) return `line ${line}`;
    const place = this.#firstPlaces.get(line);
    return place ? `line ${place.name}` : "this line";
  }

  /** @param {Pick<Line, "place" | "name" | "at">} instruction */
  toggle({ place, name, at }) {
    if (at && this.#firstPlaces.get(at.line)?.place === place) {
      this.toggleLine(at.line);
    } else {
      toggleMember(this.#midLine, name);
      this.#workspace.change({}); // so that everything is drawn again
    }
  }

  /** Returns the lines that the breakpoints move to when the source is replaced. Those on deleted lines are dropped. */
  linesAfterEdit(/** @type {string} */ newSource) {
    this.#midLine.clear();
    const before = this.#workspace.project.source.split("\n");
    const after = newSource.split("\n");
    const shorter = Math.min(before.length, after.length);
    let sameAtStart = 0;
    while (sameAtStart < shorter && before[sameAtStart] === after[sameAtStart]) sameAtStart++;
    let sameAtEnd = 0;
    while (sameAtStart + sameAtEnd < shorter && before.at(-1 - sameAtEnd) === after.at(-1 - sameAtEnd)) sameAtEnd++;
    return [...this.lines].flatMap((line) => {
      if (line > before.length - sameAtEnd) return line + after.length - before.length;
      return line <= after.length - sameAtEnd ? line : [];
    });
  }
}

/** @type {<T>(set: Set<T>, member: T) => void} */
const toggleMember = (set, member) => (set.has(member) ? set.delete(member) : set.add(member));

// The types of the engine's requests and responses. The Go package engine defines them.
// A number that may be of any size is a decimal string, and bytes are base64.

/**
 * A program with its inputs and settings. Share links and storage hold this too. A field that holds one is called "work".
 * @typedef {object} Project
 * @property {string} machine
 * @property {string} name
 * @property {string} source
 * @property {string} [input] text, with \n, \r, \t, \\ and \xNN escapes
 * @property {Record<string, string>} [registers] starting values, by register number
 * @property {Record<string, number>} [sizes] by the names of the command line's options
 * @property {number[]} [breaks] lines with a breakpoint
 * @property {string} [exercise] the ID of the exercise that it answers
 * @property {Task} [task] that exercise, if the course does not have it. Storage keeps it apart.
 * @property {string} [author] the name that a student gave on handing it in
 */

/** @typedef {{title: string, text: string, start: string, cases: string}} Task all that a student may see of an exercise */

// These five come from what a machine declares in its vm.Info, which explains the fields.
/** @typedef {{keywords?: string, comments?: string[], labelled?: boolean}} Syntax */
/** @typedef {{intro: string, instructions: {written: string, short?: string, does: string}[]}} Guide */
/** @typedef {{name: string, label: string, hint: string}} Size */
/** @typedef {Syntax & {name: string, title: string, extensions: string[], options: string[], cases: string, primer?: string, guide?: Guide, sizes?: Size[], readsInput: boolean}} Machine */
/** @typedef {{title: string, machine: string, target?: string, cases?: string}} Preset */

/** @typedef {{id: string, work: Project}} Example */
/** @typedef {{id: string, title: string, task: string, cases: string, work: Project, linked?: boolean}} Exercise the page sets linked on one from a link */
/** @typedef {{machines: Machine[], examples: Example[], exercises: Exercise[], presets: Preset[], maxSource: number, maxLink: number, maxClass: number}} Contents */

/** @typedef {{line: number, column: number, severity: string, message: string}} Diagnostic */
/** @typedef {{place: number, name: string, line: number, column: number}} Place */
/** @typedef {{status: string, steps: string, reason?: string, places?: number[]}} Ending */

/**
 * A project that parses, at step 0 under the debugger.
 * @typedef {object} Program
 * @property {string} session
 * @property {Diagnostic[]} warnings
 * @property {Place[]} places
 * @property {string} [graph] as SVG
 * @property {Ending} [ending] how the run will end, if a short look ahead could tell
 * @property {Frame} frame
 */

/** @typedef {{cell: string, value: string}} Value */
/** @typedef {{place: number, name: string, label?: string, text: string, at?: {line: number, column: number}, next?: boolean}} Line */
/** @typedef {{cell: string, from: string, to: string}} Change */
/** @typedef {{line: Line, changes: Change[] | null, targets: string[] | null}} Move */
/** @typedef {{size: number, marks: {name: string, address: number}[], rows: {address: number, values: number[]}[]}} Grid */

/**
 * @typedef {object} View
 * @property {string} machine
 * @property {Value[]} pointers
 * @property {Line[] | null} listing
 * @property {Value[]} [registers]
 * @property {number} [hidden] how many registers are left out
 * @property {Value[]} [stack]
 * @property {Grid} [memory]
 * @property {string} [bits] printed since the last whole byte
 */

/**
 * The machine at one step.
 * @typedef {object} Frame
 * @property {string} status
 * @property {string} steps
 * @property {string} [reason]
 * @property {number[]} [places] of a fault or a loop
 * @property {string} [caution]
 * @property {object} [hit] the breakpoint that ended the move
 * @property {boolean} [interrupted] the request's time ran out before the move was complete
 * @property {View} view
 * @property {Move[] | null} recent the latest steps, oldest first
 * @property {string[] | null} targets the cells that the next step may change
 * @property {string} [takes] for a program with types, what input it takes; its input and output are then values
 * @property {string | null} input
 * @property {number} read how many bytes of the input
 * @property {string | null} output its last 2 KiB
 * @property {number} printed how many bytes in all
 */

/** @typedef {Sample & {number: number, steps?: string, input?: string, registers?: Record<string, string>}} Attempt */
/** @typedef {{total: number, tried: number, passed: number, done: boolean, size: number, cases: Attempt[], failure?: Attempt}} Marks */

/** @typedef {{id: string, machine: string, title: string, task: string, start: string, cases: string, hidden: string, solution: string}} Draft a teacher's whole exercise */
/** @typedef {{problems: Record<string, Diagnostic[] | null>, open: number, hidden: number, solved: boolean, work?: Project}} Review work is the handout, unless there is an error */
/** @typedef {{name: string, id?: string, late?: boolean, passed: number, total: number, status: string, steps: string, size: number, remarks?: string[], work?: Project}} Row one student's marks */
/** @typedef {{what: string, students: string[]}} Group */
/** @typedef {{headline: string, unmarked: Group[], failures: Group[], identical: Group[], caveat: string, skipped?: string[], csv: string}} Outcome */
/** @typedef {{students: number, rows: Row[] | null, outcome?: Outcome}} ClassProgress the rows since the last answer; the outcome comes with the last */

/** @typedef {{machine: string, target?: string, cases?: string, typed?: boolean, seed?: string}} SearchSpec */
/** @typedef {{given: string, wanted: string, got: string, passed: boolean}} Sample */
/** @typedef {{tried: number, fitness: number}} Point */

/**
 * @typedef {object} Progress
 * @property {string} session
 * @property {string} seed
 * @property {number} tried programs
 * @property {Point[] | null} curve the changes of fitness since the last answer
 * @property {number} passed
 * @property {number} total
 * @property {string} [size] of the best program, in words
 * @property {boolean} solved
 * @property {boolean} done
 * @property {Project} [best]
 * @property {Sample[]} [samples]
 * @property {string} [types] that the cases were read with
 * @property {Diagnostic[]} [warnings] about the cases, in the answer to "search"
 * @property {string} [outline] what the best program does, if it is made of large genes
 * @property {boolean} [fits] a program passes all cases, and the search goes on for a better one
 * @property {boolean} [extends] whether the solution passed the largest cases without being bred on them; absent if the cases do not differ in size
 */

/**
 * What each operation takes and gives.
 * @typedef {object} Operations
 * @property {[{}, Contents]} contents
 * @property {[{work: Project, session?: string}, Program]} load
 * @property {[{session: string, steps: string}, Frame]} goto
 * @property {[{session: string, steps?: string, breaks: string[]}, Frame]} run
 * @property {[{name: string, data: string, machine: string}, {work?: Project, registers?: Record<string, string>, note?: string}]} open
 * @property {[{work: Project}, string]} share
 * @property {[{link: string}, Project]} unshare
 * @property {[{work: Project, from: number}, Marks]} mark
 * @property {[{draft: Draft}, Review]} review
 * @property {[{draft: Draft}, string]} pack gives a zip archive of the exercise's folder
 * @property {[{files: {name: string, data: string}[]}, {drafts: Draft[], notes?: string[]}]} unpack
 * @property {[{session: string, data: string}, string]} upload takes a piece of a class's file, and gives the session: "" starts one
 * @property {[{session: string, name: string, draft: Draft}, ClassProgress]} class finds the students in that file, whose name is "" if it was pasted
 * @property {[{session: string}, ClassProgress]} grade
 * @property {[{goal: SearchSpec}, Progress]} search
 * @property {[{session: string}, Progress]} progress
 * @property {[{session: string}, null]} close
 */

export {};

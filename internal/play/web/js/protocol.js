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
 */

// These five come from what a machine declares in its vm.Info, which explains the fields.
/** @typedef {{keywords?: string, comments?: string[], labelled?: boolean}} Syntax */
/** @typedef {{intro: string, instructions: {written: string, short?: string, does: string}[]}} Guide */
/** @typedef {{name: string, label: string, hint: string}} Size */
/** @typedef {Syntax & {name: string, title: string, extensions: string[], options: string[], cases: string, primer?: string, guide?: Guide, sizes?: Size[], readsInput: boolean}} Machine */
/** @typedef {{title: string, machine: string, target?: string, cases?: string}} Preset */

/** @typedef {{id: string, work: Project}} Example */
/** @typedef {{id: string, title: string, task: string, work: Project}} Exercise */
/** @typedef {{machines: Machine[], examples: Example[], exercises: Exercise[], presets: Preset[], maxSource: number, maxLink: number}} Contents */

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
 * @property {string | null} input
 * @property {number} read how many bytes of the input
 * @property {string | null} output its last 2 KiB
 * @property {number} printed how many bytes in all
 */

/** @typedef {{number: number, given: string, wanted: string, got: string, input?: string, registers?: Record<string, string>}} Failure */
/** @typedef {{total: number, tried: number, passed: number, done: boolean, failure?: Failure}} Marks */

/** @typedef {{machine: string, target?: string, cases?: string, seed?: string}} SearchSpec */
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
 * @property {[{goal: SearchSpec}, Progress]} search
 * @property {[{session: string}, Progress]} progress
 * @property {[{session: string}, null]} close
 */

export {};

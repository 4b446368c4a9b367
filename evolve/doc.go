// Package evolve searches for programs: given examples, a text to print or a
// fitness function, it breeds programs until one is right, and then shortens it.
//
// [Search] takes a [Problem]:
//
//   - [File], for a file of cases, which may have typed values;
//   - [Reustmann], for a program that turns bytes into bytes, or prints a text;
//   - [RodRego], for one that computes with registers;
//   - [Wentel], for one that prints a text;
//   - [Custom], for whatever a function of your own can judge.
//
// The search is genetic programming on islands, with lexicase selection. For Reustmann
// and RodRego, some islands breed single instructions, and others large genes: variables,
// loops and the like, which are compiled to instructions. It uses all cores and needs no
// tuning. With [Options.Budget], the same problem and options give the same result on any
// number of threads and on any CPU, and so does a search that was stopped and resumed from
// [Options.Checkpoint].
//
// For experiments, [Runs] repeats a search over many seeds, and [Operators] replace its
// mutation or selection.
package evolve

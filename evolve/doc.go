// Package evolve searches for programs: given examples, a text to print or a
// fitness function, it breeds programs until one is right, and then shortens it.
//
// [Search] takes a [Problem]:
//
//   - [Reustmann], for a program that turns inputs into outputs, or prints a text;
//   - [RodRego], for one that computes with registers;
//   - [Wentel], for one that prints a text;
//   - [Custom], for whatever a function of your own can judge.
//
// The search is genetic programming on islands, with lexicase selection. It
// uses all cores and needs no tuning. With [Options.Budget], the same problem
// and options give the same result on any number of threads and on any CPU, and
// so does a search that was stopped and resumed from [Options.Checkpoint].
package evolve

// Package reustmann runs programs for Reustmann, the stack machine that David
// R. Miller designed under the name Iota for generating programs automatically.
// Nothing in it can fault, so every string of bytes is a program.
//
// Code and stack share one memory of L words of W bits. That pair is the
// machine's [Rank], and a program's behaviour depends on it.
//
// There are three ways in:
//
//   - [Run] parses a source and runs it, in one call.
//   - [Parse] or [NewProgram] makes a [Program], and [New] makes a [Machine]
//     to step, run, inspect and change.
//   - An [Evaluator] scores programs against a set of cases, one at a time or
//     a population on all cores.
//
// A program may have types ([Program.Types]), and then works on numbers, lists
// and texts as whole words. A [WordEvaluator] scores such programs.
//
// Machine.Step defines the machine. Everything faster gives the same results.
package reustmann

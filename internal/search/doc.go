// Package search is the engine behind package evolve and the evolve command. It
// knows no machine: a [Space] says what the programs are and how good each is.
//
// A search is a row of generations. Generation g is one turn of island g mod n,
// for a number of evaluations that depends on g alone. It is a pure function
// from bytes to bytes, [Work], so it can run on any thread or computer. Results
// are taken in strictly by number, and the job of generation g + n is fixed when
// g is taken in. So n jobs are always under way, with no barrier, and yet
// nothing depends on which of them finishes first.
//
// All arithmetic is on integers, and no map is iterated, so every CPU gives the
// same result. Any change that alters a result needs a new [Version].
package search

// Version numbers the method together with the formats of jobs and checkpoints.
const Version = 1

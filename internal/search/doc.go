// Package search is the genetic search behind package evolve and the evolve
// command. It knows no machine: a [Space] says what the programs are, how they
// mutate, and how good each is. docs/search.md describes the method.
//
// The programs live on islands, which take turns. A turn is called a generation,
// and generation g belongs to island g mod n. It is a job: a pure function from
// bytes to bytes, [DoJob], that can run on any thread or computer.
//
// One goroutine coordinates. It takes the results in strictly by number, and plans
// an island's next job when it takes in its last. So n jobs can be under way with
// no barrier, and yet nothing depends on which of them finishes first.
//
// All arithmetic is on integers, no map is iterated, and no clock is read to decide
// anything but when to stop. So every CPU gives the same result.
package search

// Version numbers the method together with the formats of jobs and checkpoints.
// Any change that alters the result of a seed needs a new one.
const Version = 2

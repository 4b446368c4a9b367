// Package fold runs a register machine fast: step by step where it must, and
// whole loops at a time where it can. The state that it reaches is always one that
// plain stepping reaches, after exactly as many steps.
//
// # Method
//
// A run is watched as a list of moves (history.go). A move is one step, or a loop
// with the number of its passes. When the list ends in the same moves twice over,
// they become the body of a new loop, which runs as far as it can at once and is
// one move from then on. So loops fold from the inside out, to any depth. If the
// moves come round with counts that differ, but follow a polynomial in the number
// of the pass, the body gets those polynomials as its counts (block.go).
//
// # Why it is sound
//
// Watching only guesses. A hash may collide and a polynomial may be wrong, and
// neither can change a result, because the state is changed only on the word of a
// summary, which is derived from the instructions alone. A summary of a path says:
//
//	If each register holds at least its need (exactly its need, where marked so),
//	and no proviso is negative, then plain stepping follows this very path, takes
//	so many steps, and changes each register by its gain.
//
// This holds by induction on the path (summary.go):
//
//  1. One step. An INC needs nothing. A DEB that takes needs 1. A DEB that finds
//     its register empty needs exactly 0. Nothing else steers a step.
//  2. One path after another, which starts where the first ends. Gains add up. The
//     second's need, less the first's gain, is a need at the start, and the larger
//     of the two needs implies the other. Where needs are polynomials, that the one
//     we keep is the larger becomes a proviso.
//  3. A loop of n passes. Pass j starts with the gains of the passes before it, so it
//     puts on the start the need(j) - gain(0) - ... - gain(j-1). An exact need must
//     be the same for all j; of any other we keep an upper bound over 0 <= j < n.
//     The sums are identities between polynomials, exact for every n >= 0.
//
// To run a loop (passes.go) is to find the first pass for which the summary of its
// body promises nothing, or which would overrun the step limit, and to add up the
// gains of the passes before it. What remains of a limit is then less than a pass,
// and is spent by inner loops and single steps. If there is no such first pass, every
// pass leads to another, and the program never halts. trap.go has a second proof of that.
package fold

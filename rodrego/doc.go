// Package rodrego runs RodRego, the register machine with which Daniel Dennett
// taught what a computer is. Its registers hold natural numbers of any size, and
// it has three instructions:
//
//	LABEL INC r next        add 1 to register r, and go to next
//	LABEL DEB r next else   take 1 from r and go to next, or go to else if r is empty
//	LABEL END               stop
//
// [Run] parses and runs a program in one call. For more control, [Parse] or
// [NewProgram] makes an immutable [Program], and [New] makes a [Machine] from it.
//
// [Machine.Step] runs one instruction. [Machine.Run] folds loops, so that
// multiplying two numbers of thirty digits takes no longer than multiplying two
// of three, and yet its registers and step count are exactly those of stepping.
// It also proves of many endless programs that they never halt.
//
// Parse reads the notations of many courses with one grammar, and refuses a line
// that it is not sure of. [Program.Format] writes four notations: see [Form].
package rodrego

// Package wentel runs programs for Wentel, the machine of 4-bit cells and two
// pointers that the wentelx87 project designed.
//
// A program is loaded against the right end of memory. The execution pointer,
// EP, walks through it, and the machine halts when EP leaves the last cell. The
// memory pointer, MP, picks the cell to work on, which may be one of the
// program's own. Output is written a bit at a time.
//
// [Run] takes a source text to its result in one call. For more control, make a
// [Program] with [Parse] or [NewProgram], load it into a [Machine] with [New],
// and call [Machine.Step] or [Machine.Run]. A [Device] gives a meaning to one
// of the codes that the machine leaves free.
//
// A source is either bits, four to a cell, or assembly:
//
//	count = 0             # a name for the cell at address 0
//	again:  .print "ho "
//	        INC
//	        JEQ three, done
//	        JEQ count, again
//	three:  .data 3
//	done:   NOP
package wentel

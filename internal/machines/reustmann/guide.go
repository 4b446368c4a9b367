package reustmann

import "github.com/tarpit/tarpit/internal/vm"

const primer = `LOOP    // come back to here
IN      // read a letter
BNZ     // if there was one, skip the next line
HALT
OUT     // print it
ENDL    // go back to the LOOP`

// guide explains the machine to a beginner.
func guide() vm.Guide {
	return vm.Guide{
		Intro: "Reustmann works on a stack: a pile of numbers, of which b is the top one and a the one under it. " +
			"To push is to put a number on the pile, and to pop is to take one off. PC is the address of the next instruction, " +
			"SP that of the top of the stack, and NZ says whether the last result was not 0. " +
			"Write one name on each line, or else the short signs with nothing between them, as in `LIzHO]`.",
		Instructions: []vm.Instruction{
			{Written: "IN", Short: "I", Does: "pushes the next byte of the input, or 0 after the last"},
			{Written: "OUT", Short: "O", Does: "pops b, and prints it"},
			{Written: "HALT", Short: "H", Does: "stops"},
			{Written: "PUSH0", Short: "0", Does: "pushes 0"},
			{Written: "POP", Short: "p", Does: "pops b"},
			{Written: "DUP", Short: "D", Does: "pushes a copy of b"},
			{Written: "SWAP", Short: "S", Does: "exchanges a and b"},
			{Written: "INC", Short: ".", Does: "adds 1 to b"},
			{Written: "DEC", Short: ",", Does: "takes 1 from b"},
			{Written: "ADD", Short: "+", Does: "pushes a + b, on top of both"},
			{Written: "SUB", Short: "-", Does: "pushes a − b, on top of both"},
			{Written: "MUL", Short: "*", Does: "pushes a × b, on top of both"},
			{Written: "DIV", Short: "/", Does: "divides a by b, and leaves the quotient in a and the remainder in b"},
			{Written: "AND", Short: "&", Does: "pushes the bits that are in both a and b"},
			{Written: "OR", Short: "|", Does: "pushes the bits that are in a, in b or in both"},
			{Written: "XOR", Short: "^", Does: "pushes the bits that are in just one of a and b"},
			{Written: "NOT", Short: "~", Does: "flips each bit of b"},
			{Written: "SHL", Short: "(", Does: "doubles b"},
			{Written: "SHR", Short: ")", Does: "halves b, rounding down"},
			{Written: "BZ", Short: "Z", Does: "skips one instruction if the last result was 0"},
			{Written: "BNZ", Short: "z", Does: "skips one instruction if the last result was not 0"},
			{Written: "BEQ", Short: "=", Does: "skips one instruction if a = b"},
			{Written: "BGT", Short: ">", Does: "skips one instruction if a > b"},
			{Written: "BLT", Short: "{", Does: "skips one instruction if a < b"},
			{Written: "BGE", Short: "}", Does: "skips one instruction if a ≥ b"},
			{Written: "SKIP1 … SKIP9", Short: "1 … 9", Does: "skips so many instructions"},
			{Written: "LOOP", Short: "L", Does: "marks the place to which an ENDL goes back"},
			{Written: "ENDL", Short: "]", Does: "goes back to just after the nearest LOOP"},
			{Written: "TARGET", Short: "T", Does: "marks a place for BRAN, BRAP and SPTGT"},
			{Written: "BRAN", Short: "B", Does: "goes on to just after the next TARGET"},
			{Written: "BRAP", Short: "b", Does: "goes back to just after the nearest TARGET"},
			{Written: "SPTGT", Short: "G", Does: "moves the top of the stack to the next TARGET"},
			{Written: "PUSHPC", Short: "C", Does: "pushes its own address"},
			{Written: "POPPC", Short: "c", Does: "pops b, and goes to that address"},
			{Written: "POPSP", Short: "Y", Does: "moves the top of the stack to the address b"},
			{Written: "PUSHNZ", Short: "P", Does: "pushes 0 if the last result was 0, and otherwise 1"},
			{Written: "RESET", Short: "R", Does: "starts again at address 0, with the memory as it is"},
			{Written: "NOP", Short: ";", Does: "does nothing"},
			{Written: `.word 72, "Hi"`, Does: "puts data into the program"},
		},
	}
}

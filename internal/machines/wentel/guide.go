package wentel

import "github.com/tarpit/tarpit/internal/vm"

const primer = `INC           # add 1 to the cell at MP
RIGHT         # move MP to the next cell
.print "Hi"   # print two letters, a bit at a time`

// guide explains the machine to a beginner.
func guide() vm.Guide {
	return vm.Guide{
		Intro: "Wentel's memory is a row of cells that each hold 0 to 15, with the program at its end. EP points at the next instruction, " +
			"and MP at the cell that is worked on. The machine stops when EP leaves the last cell. " +
			"It prints a bit at a time, and eight bits make a letter. Write one name on each line, or else the four-bit codes.",
		Instructions: []vm.Instruction{
			{Written: "INC", Short: "0100", Does: "adds 1 to the cell at MP; after 15 comes 0"},
			{Written: "DEC", Short: "0101", Does: "takes 1 from the cell at MP; before 0 comes 15"},
			{Written: "LEFT", Short: "0110", Does: "moves MP one cell back"},
			{Written: "RIGHT", Short: "0111", Does: "moves MP one cell on"},
			{Written: "POINT X", Short: "0010", Does: "moves MP to the address given"},
			{Written: "JEQ X, Y", Short: "0001", Does: "goes to the second address if the cell at the first equals the cell at MP"},
			{Written: "OUT0", Short: "1000", Does: "prints a 0 bit"},
			{Written: "OUT1", Short: "1001", Does: "prints a 1 bit"},
			{Written: "HERE", Short: "0011", Does: "stores its own address in the cells from MP on"},
			{Written: "NOP", Short: "0000", Does: "does nothing"},
			{Written: "again:", Does: "names the address of what follows"},
			{Written: `.print "Hi"`, Does: "stands for the OUT0 and OUT1 that print the text"},
			{Written: ".data 1, 2, 15", Does: "puts cells with these values into the program"},
		},
	}
}

package rodrego

import "github.com/tarpit/tarpit/internal/vm"

// guide explains the machine to a beginner.
func guide() vm.Guide {
	return vm.Guide{
		Intro: "A register is a numbered box of beans. Each line starts with its label, a number or a word, " +
			"by which other lines go to it. The run begins on the top line. A `#` starts a comment.",
		Instructions: []vm.Instruction{
			{Written: "1 INC 2 3", Does: "puts a bean in box 2, and goes to line 3"},
			{Written: "1 DEB 2 3 4", Does: "takes a bean from box 2, and goes to line 3; if the box is empty, it goes to line 4"},
			{Written: "1 END", Does: "stops"},
		},
	}
}

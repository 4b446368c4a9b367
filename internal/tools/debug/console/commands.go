package console

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

type command struct {
	names   []string // the first is its proper name
	args    string   // as help shows them; "" if it takes none
	summary string
	details string
	repeats bool // on an empty line
	run     func(c *console, ctx context.Context, args string) error
}

// usageError says that a command's arguments have the wrong shape. A command returns
// the zero value, and execute fills in which command it was.
type usageError struct{ command }

func (e usageError) Error() string { return "write it as: " + e.usage() }

func (cmd command) usage() string { return strings.TrimSpace(cmd.names[0] + " " + cmd.args) }

const (
	aboutCells = `A CELL is a register such as R1, a word of memory such as [17] or its label,
or one of line, pc, sp, nz, ep and mp.`
	aboutConditions = `A CONDITION compares cells and numbers with == != < <= > >=, joined by "and" and "or".`
)

// commands returns the commands in the groups in which help lists them.
func commands() [][]command {
	return [][]command{moveCommands(), stopCommands(), inspectCommands(), changeCommands(), otherCommands()}
}

func moveCommands() []command {
	return []command{
		{[]string{"step", "s", "next", "n"}, "[N]", "go N steps forwards", "It passes breakpoints. N is 1 unless given, and may be written like 1e6 or 10^15.", true, (*console).step},
		{[]string{"back", "reverse-step", "rs"}, "[N]", "go N steps backwards", "Output is taken back, and input is read again on the way forwards.", true, (*console).back},
		{[]string{"goto", "g"}, "STEP", "go to the step with that number", "It passes breakpoints, and stops early if the program ends.", false, (*console).goTo},
		{[]string{"continue", "c", "run"}, "", "run to the next stop, or to the end", "Ctrl-C returns to the prompt.", true, (*console).continueForwards},
		{[]string{"reverse-continue", "rc"}, "", "run backwards to the last stop, or to step 0", "", true, (*console).continueBackwards},
		{[]string{"reset"}, "", "go to step 0 and forget what was set", "Breakpoints and watchpoints stay.", false, (*console).reset},
	}
}

func stopCommands() []command {
	return []command{
		{[]string{"break", "b"}, "[PLACE] [if CONDITION]", "stop before the instruction at a place",
			"A PLACE is a label or an address. With only a condition, it stops wherever that holds.\nWith neither, the place is the current one.\n" +
				aboutConditions + "\n\n  break 4 if R1 == 0 and R2 > R3", false, (*console).breakAt},
		{[]string{"watch", "w"}, "CELL [if CONDITION]", "stop after a step that changes a cell",
			aboutCells + "\n" + aboutConditions + "\n\n  watch [255] if [255] == 'a'", false, (*console).watch},
		{[]string{"breakpoints", "watchpoints"}, "", "list the breakpoints and watchpoints", "", false, (*console).listStops},
		{[]string{"delete", "d"}, "[NUMBER…]", "remove some of them, or all", "", false, (*console).delete},
	}
}

func inspectCommands() []command {
	return []command{
		{[]string{"show", "infos", "info", "where"}, "", "draw the machine again", "→ marks the next instruction, ● a breakpoint and * the last change.", true, (*console).show},
		{[]string{"print", "p"}, "[CELL…]", "print cells, or all the registers", aboutCells + "\nFIRST..LAST is a run of cells.\n\n  print sp 250..255", true, (*console).print},
		{[]string{"list", "l"}, "[N]", "list N instructions round the next one", "Unless given, N is 40, or what fits on the screen.", false, (*console).list},
		{[]string{"memory", "m"}, "[N]", "draw N rows of memory round the pointers", "Unless given, N is 16, or what fits on the screen.", false, (*console).memory},
		{[]string{"output"}, "", "print all the output so far", "Control characters are shown as escapes.", false, (*console).output},
		{[]string{"state"}, "", "print this step as one line of JSON", "It is the line that run --json prints.", true, (*console).state},
	}
}

func changeCommands() []command {
	return []command{
		{[]string{"set"}, "CELL VALUE", "change a cell", aboutCells +
			"\nThe change becomes part of this step: going back undoes it, and coming forwards\nredoes it. Changes made at later steps are forgotten.\n\n  set R1 10", false, (*console).set},
		{[]string{"input"}, "TEXT", "start again with other input", `In double quotes, the text may hold escapes such as \n and \x00.`, false, (*console).input},
		{[]string{"load", "copy"}, "[FILE [true|false]]", "load another program, or this one afresh",
			"With false, a Reustmann source is read byte for byte, its final line end too.", false, (*console).load},
		{[]string{"interpreter"}, "L W", "start again at another Reustmann rank", "", false, (*console).setRank},
		{[]string{"unset_interpreter"}, "", "start again at the first rank", "", false, (*console).unsetRank},
		{[]string{"infos_interpreter", "machine"}, "", "print the machine and its size", "", false, (*console).machine},
	}
}

func otherCommands() []command {
	return []command{
		{[]string{"repeat"}, "", "move or look again, as an empty line does", "", false, (*console).repeat},
		{[]string{"help", "h", "?"}, "[COMMAND]", "list the commands, or explain one", "", false, (*console).help},
		{[]string{"quit", "q", "exit"}, "", "leave the debugger", "", false, (*console).quit},
	}
}

func commandNames() (names []string) {
	for _, cmd := range slices.Concat(commands()...) {
		names = append(names, cmd.names[0])
	}
	return names
}

func lookup(word string) (command, error) {
	for _, cmd := range slices.Concat(commands()...) {
		if slices.Contains(cmd.names, strings.ToLower(word)) {
			return cmd, nil
		}
	}
	if near := text.Suggest(word, commandNames()); near != "" {
		return command{}, fmt.Errorf("unknown command %s; did you mean %s?", text.Quote(word), near)
	}
	return command{}, fmt.Errorf("unknown command %s; help lists them", text.Quote(word))
}

func (c *console) repeat(ctx context.Context, _ string) error {
	if c.previous == "" {
		return nil
	}
	return c.execute(ctx, c.previous)
}

func (c *console) quit(context.Context, string) error {
	c.done = true
	return nil
}

package console

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/vm"
)

// complete returns the words that could finish the last word of a line.
func (c *console) complete(line string) []string {
	start := strings.LastIndexByte(line, ' ') + 1
	word, before := cutWord(line[:start])
	candidates := commandNames()
	if word != "" {
		candidates = c.arguments(word, before == "")
	}
	prefix := strings.ToLower(line[start:])
	return slices.DeleteFunc(candidates, func(s string) bool { return !strings.HasPrefix(strings.ToLower(s), prefix) })
}

// arguments returns the names that a command takes, as its first argument or a later one.
func (c *console) arguments(word string, first bool) []string {
	cmd, err := lookup(word)
	if err != nil {
		return nil
	}
	view := c.session.View(vm.Window{Lines: 1000, Registers: 1000})
	var cells, places []string
	for _, v := range slices.Concat(view.Pointers, view.Registers) {
		cells = append(cells, v.Cell.Name)
	}
	for _, line := range view.Listing {
		if line.Label != "" {
			cells = append(cells, line.Label)
			places = append(places, line.Label)
		} else if view.Memory == nil {
			places = append(places, line.Name)
		}
	}
	switch {
	case strings.Contains(cmd.args, "COMMAND"):
		return commandNames()
	case strings.Contains(cmd.args, "PLACE") && first:
		return places
	case strings.Contains(cmd.args, "CELL"), strings.Contains(cmd.args, "CONDITION"):
		return cells
	}
	return nil
}

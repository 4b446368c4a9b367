package console

import (
	"context"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/report"
)

const moreHelp = "help COMMAND says more, and gives its short names."

func (c *console) help(_ context.Context, word string) error {
	if word == "" {
		c.printLine("%s", c.overview())
		return nil
	}
	cmd, err := lookup(word)
	if err != nil {
		return err
	}
	c.printLine("%s: %s", c.style.Bold(cmd.usage()), cmd.summary)
	if len(cmd.names) > 1 {
		c.printLine("Also: %s", strings.Join(cmd.names[1:], ", "))
	}
	if cmd.details != "" {
		c.printLine("%s", cmd.details)
	}
	return nil
}

// overview lists the commands, as fully as the screen has room for.
func (c *console) overview() string {
	for _, text := range []string{c.fullOverview(), c.shortOverview()} {
		if c.screen().fits(text) {
			return text
		}
	}
	return c.nameList("The commands:", commandNames()) + moreHelp
}

func (c *console) fullOverview() string {
	var out strings.Builder
	for _, group := range commands() {
		for _, cmd := range group {
			out.WriteString(c.summaryLine(cmd))
		}
		out.WriteString("\n")
	}
	return out.String() + moreHelp
}

// shortOverview fits 24 rows, since it only names the commands that are needed least.
func (c *console) shortOverview() string {
	onlyNamed := []string{"interpreter", "unset_interpreter", "infos_interpreter", "repeat", "help"}
	var out strings.Builder
	for _, cmd := range slices.Concat(commands()...) {
		if !slices.Contains(onlyNamed, cmd.names[0]) {
			out.WriteString(c.summaryLine(cmd))
		}
	}
	return out.String() + c.nameList("Also:", onlyNamed) + moreHelp
}

func (c *console) summaryLine(cmd command) string {
	return "  " + report.PadRight(c.style.Bold(cmd.names[0])+" "+cmd.args, 28) + "  " + cmd.summary + "\n"
}

func (c *console) nameList(title string, names []string) string {
	lines := report.Wrap(title+" "+strings.Join(names, ", ")+".", c.screen().columns)
	return strings.Join(lines, "\n") + "\n"
}

package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Position is a place in a source text. Both numbers count from 1, and Column
// counts characters, not bytes. A line ends at LF, CRLF or a lone CR. The zero
// Position stands for no place in particular.
type Position struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

// String returns "LINE:COLUMN".
func (p Position) String() string { return fmt.Sprintf("%d:%d", p.Line, p.Column) }

// A Severity says how much a Diagnostic matters.
type Severity string

// The severities, the most serious first.
const (
	Error   Severity = "error"   // the source cannot be used
	Warning Severity = "warning" // it can be used, but probably does not do what was meant
	Note    Severity = "note"    // something in it was skipped or assumed
)

// A Diagnostic is one message about a source text. Message is a single line
// with no control characters, even where it quotes the source.
type Diagnostic struct {
	Position
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
}

// String returns "LINE:COLUMN: SEVERITY: MESSAGE", without the position if there is none.
func (d Diagnostic) String() string {
	if d.Position == (Position{}) {
		return fmt.Sprintf("%s: %s", d.Severity, d.Message)
	}
	return fmt.Sprintf("%s: %s: %s", d.Position, d.Severity, d.Message)
}

// Diagnostics are the messages about one source text. When a source cannot be
// used, the error is of this type and holds all of them, warnings and notes
// included, in the order of their positions. Use [errors.As] to get at them.
type Diagnostics []Diagnostic

// Add appends a message, formatted as by [fmt.Sprintf].
func (ds *Diagnostics) Add(severity Severity, at Position, format string, args ...any) {
	*ds = append(*ds, Diagnostic{at, severity, fmt.Sprintf(format, args...)})
}

// Err sorts ds by position. It returns ds if one of them is an Error, and nil otherwise.
func (ds Diagnostics) Err() error {
	slices.SortStableFunc(ds, func(a, b Diagnostic) int {
		return cmp.Or(a.Line-b.Line, a.Column-b.Column)
	})
	if slices.ContainsFunc(ds, func(d Diagnostic) bool { return d.Severity == Error }) {
		return ds
	}
	return nil
}

// Error lists the first 20 messages, one a line, and counts the rest.
func (ds Diagnostics) Error() string {
	const shown = 20
	var lines []string
	for _, d := range ds[:min(len(ds), shown)] {
		lines = append(lines, d.String())
	}
	if len(ds) > shown {
		lines = append(lines, fmt.Sprintf("and %d more", len(ds)-shown))
	}
	return strings.Join(lines, "\n")
}

package report

import (
	"io"
	"os"

	"golang.org/x/term"
)

// A Style colours text for one stream. The zero Style leaves text as it is.
// It stands in for a styling library, whose tables would be built at the start
// of every command.
type Style struct{ Colour bool }

// StyleFor returns the Style of w: colour on a terminal that can show it,
// unless NO_COLOR is set.
func StyleFor(w io.Writer) Style {
	return Style{Colour: os.Getenv("NO_COLOR") == "" && EnableEscapes(w)}
}

// EnableEscapes makes w obey escape sequences, which a Windows console does only
// when asked, and reports whether it is a terminal that will. Call it before writing any.
func EnableEscapes(w io.Writer) bool {
	return os.Getenv("TERM") != "dumb" && IsTerminal(w) && enableVirtualTerminal(w.(*os.File))
}

// IsTerminal reports whether a reader or writer is a terminal.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Columns returns the width of a terminal, or 0 for any other stream.
func Columns(stream any) int {
	if file, ok := stream.(*os.File); ok {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil {
			return columns
		}
	}
	return 0
}

func (s Style) paint(code, text string) string {
	if !s.Colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Bold marks what the eye should find first.
func (s Style) Bold(text string) string { return s.paint("1", text) }

// Dim marks what matters least.
func (s Style) Dim(text string) string { return s.paint("2", text) }

// Red marks an error or a failure.
func (s Style) Red(text string) string { return s.paint("1;31", text) }

// Green marks a success.
func (s Style) Green(text string) string { return s.paint("1;32", text) }

// Yellow marks a warning or a change.
func (s Style) Yellow(text string) string { return s.paint("1;33", text) }

// Cyan marks a note or a pointer.
func (s Style) Cyan(text string) string { return s.paint("1;36", text) }

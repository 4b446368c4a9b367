package console

import (
	"io"
	"math"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/tarpit/tarpit/internal/base/report"
)

// A screen is the size of what the console writes to.
type screen struct{ columns, rows int }

// screenOf returns the size of a terminal. Any other stream is 80 columns wide, and endless.
func screenOf(w io.Writer) screen {
	if file, ok := w.(*os.File); ok {
		if columns, rows, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 && rows > 0 {
			return screen{columns, rows}
		}
	}
	return screen{80, math.MaxInt}
}

// fits reports whether all of a text can be seen at once, with the prompt below it.
func (s screen) fits(text string) bool {
	used := 1
	for line := range strings.SplitSeq(text, "\n") {
		used += max(1, (report.Width(line)+s.columns-1)/s.columns)
	}
	return used <= s.rows
}

// largest returns the text of the largest size, up to most, that fits, or else that of size 1.
func (s screen) largest(most int, text func(size int) string) string {
	for size := most; size > 1; size-- {
		if shown := text(size); s.fits(shown) {
			return shown
		}
	}
	return text(1)
}

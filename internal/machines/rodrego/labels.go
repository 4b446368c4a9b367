package rodrego

import (
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// NameLine gives a line's label if that is plainly one, as in "line 3", and otherwise quotes the line.
func (Machine) NameLine(src []byte, number int) string {
	source, _ := text.Decode(src)
	for n, line := range text.Lines(source) {
		if n < number {
			continue
		}
		fields := text.Fields(n, line)
		if len(fields) == 0 {
			break
		}
		label := fields[0].Text
		if end := strings.IndexAny(label, ".:),;"); end >= 0 {
			label = label[:end]
		}
		if text.IsDigits(text.TrimLetter(label, 'L')) {
			return "line " + text.Tame(label, 24)
		}
		return "at " + text.Quote(strings.TrimSpace(line))
	}
	return "line " + strconv.Itoa(number) // there is no text, and so no label to mistake it for
}

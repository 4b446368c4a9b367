package handin

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/vm"
)

// withoutAutomaticCapitals undoes the capital that a word processor gives to the first word of each line, where
// that has parted a label from its jumps: the line starts with "Loop", and every jump goes to "loop".
func withoutAutomaticCapitals(source []byte) []byte {
	starts := map[string]bool{}
	operands := map[string]bool{}
	sample := vm.SampleOf(source)
	for _, fields := range sample.Lines {
		starts[bareLabel(fields[0].Text)] = true
		for _, field := range fields[1:] {
			operands[bareLabel(field.Text)] = true
		}
	}
	lines := bytes.Split(source, []byte("\n"))
	for _, fields := range sample.Lines {
		label := bareLabel(fields[0].Text)
		small := withSmallInitial(label)
		line := fields[0].At.Line - 1
		if operands[small] && !starts[small] && !operands[label] && line < len(lines) {
			lines[line] = bytes.Replace(lines[line], []byte(label), []byte(small), 1)
		}
	}
	return bytes.Join(lines, []byte("\n"))
}

func bareLabel(word string) string { return strings.TrimRight(word, ":.,") }

func withSmallInitial(word string) string {
	initial, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToLower(initial)) + word[size:]
}

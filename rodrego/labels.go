package rodrego

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// What labelTable.find returns in place of an index.
const (
	noLabel        = -1
	ambiguousLabel = -2
)

// A labelTable finds the instruction that a label names: by exact spelling if it
// can, and otherwise ignoring punctuation and leading zeros.
type labelTable struct {
	exact map[string]int
	bare  map[string]int // by bareLabel, for the labels that it changes
}

func newLabelTable(size int) labelTable {
	return labelTable{exact: make(map[string]int, size), bare: map[string]int{}}
}

// define gives label to instruction i. If an earlier one has it, define returns
// that instruction and false.
func (t labelTable) define(label string, i int) (int, bool) {
	if first, taken := t.exact[label]; taken {
		return first, false
	}
	t.exact[label] = i
	if bare := bareLabel(label); bare != label {
		if _, taken := t.bare[bare]; taken {
			t.bare[bare] = ambiguousLabel
		} else {
			t.bare[bare] = i
		}
	}
	return i, true
}

func (t labelTable) has(label string) bool {
	_, ok := t.exact[label]
	return ok
}

// find returns the instruction that label names, noLabel or ambiguousLabel.
func (t labelTable) find(label string) int {
	if i, ok := t.exact[label]; ok {
		return i
	}
	bare := bareLabel(label)
	if i, ok := t.exact[bare]; ok {
		return i
	}
	if i, ok := t.bare[bare]; ok {
		return i
	}
	return noLabel
}

// bareLabel strips what people put around a label: "1.", "1:", "1)", "(1)" and
// "01" are all "1".
func bareLabel(label string) string {
	bare := strings.TrimLeft(strings.TrimRight(label, ".:),;"), "(")
	if bare == "" {
		return label
	}
	if text.IsDigits(bare) {
		return trimZeros(bare)
	}
	return bare
}

// cambridgeLabel returns the usual spelling of a Cambridge label: "3" and "l03" are "L3".
func cambridgeLabel(label string) string {
	if number := text.TrimLetter(label, 'L'); text.IsDigits(number) {
		return "L" + trimZeros(number)
	}
	return label
}

func trimZeros(number string) string {
	return number[min(len(number)-len(strings.TrimLeft(number, "0")), len(number)-1):]
}

package rodrego

import (
	"cmp"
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

// find returns the instruction that label names, noLabel or ambiguousLabel.
// Where no line has the label 3, one with L3 answers to it, and the other way round.
func (t labelTable) find(label string) int {
	i := t.findSpelt(label)
	if i != noLabel {
		return i
	}
	number := labelNumber(label)
	if number == "" {
		return noLabel
	}
	if i = t.findSpelt(number); i != noLabel {
		return i
	}
	return t.findSpelt("L" + number)
}

func (t labelTable) findSpelt(label string) int {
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

// labelPunctuation is what people put after a label.
const labelPunctuation = ".:),;"

// trimLabel drops the punctuation round a label.
func trimLabel(label string) string {
	return cmp.Or(strings.TrimLeft(strings.TrimRight(label, labelPunctuation+"]"), "(["), label)
}

// bareLabel returns the usual spelling of a label: "1.", "[1]" and "01" are all "1", and "l_01:" is "L1".
func bareLabel(label string) string {
	bare := trimLabel(label)
	number := labelNumber(bare)
	switch {
	case number == "":
		return bare
	case text.TrimLetter(bare, 'L') != bare:
		return "L" + number
	}
	return number
}

// labelNumber returns the number of a label such as "3." or "L_03", without leading zeros. For any other it is "".
func labelNumber(label string) string {
	number := numberIn(trimLabel(label), 'L')
	if number == "" {
		return ""
	}
	return cmp.Or(strings.TrimLeft(number, "0"), "0")
}

// compareNumbers orders two results of labelNumber, which may be of any size.
func compareNumbers(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

// oddLabels are the labels, such as "x,y" or "c#", with something in them that would end an operand.
type oddLabels map[string]bool

func (odd oddLabels) add(label string) {
	for _, spelt := range []string{label, trimLabel(label)} {
		s := scanner{rest: spelt}
		if s.takeWord().Text != spelt || spelt == "." {
			odd[spelt] = true
		}
	}
}

// match returns the length of the odd label that a field holds, or 0.
func (odd oddLabels) match(field string) int {
	for _, label := range []string{field, strings.TrimRight(field, ",;")} {
		if odd[label] {
			return len(label)
		}
	}
	if odd[trimLabel(field)] {
		return len(field)
	}
	return 0
}

package vm

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// Recognise returns the machine whose source src plainly is, or nil.
func Recognise(src []byte) Machine {
	if m, degree := sampleOf(src).likeliest(); degree == plainly {
		return m
	}
	return nil
}

// A likeness is how much a source looks like one machine's.
type likeness int

const (
	unlike   likeness = iota
	possibly          // enough to go by if nothing else decides
	probably          // and more so than what is only possible
	plainly           // enough to doubt an extension
)

// A sample is a source with its first lines that hold more than a comment, split into fields.
type sample struct {
	src   []byte
	lines [][]text.Field
}

func sampleOf(src []byte) sample {
	const maxLines, maxWidth = 200, 400
	decoded, _ := text.Decode(src)
	if strings.Contains(decoded, "\x00") {
		return sample{} // a file that is no text resembles nothing
	}
	s := sample{src: src}
	for number, line := range text.Lines(decoded) {
		fields := text.Fields(number, line[:min(len(line), maxWidth)])
		comment := slices.IndexFunc(fields, func(f text.Field) bool {
			return f.Text[0] == '#' || f.Text == ";" || strings.HasPrefix(f.Text, "//")
		})
		if comment >= 0 {
			fields = fields[:comment]
		}
		if len(fields) > 0 {
			s.lines = append(s.lines, fields)
		}
		if len(s.lines) == maxLines {
			break
		}
	}
	return s
}

func (s sample) start() machine.Position {
	if len(s.lines) == 0 {
		return machine.Position{Line: 1, Column: 1}
	}
	return s.lines[0][0].At
}

// likeliest returns the one machine that s resembles most, or nil if there is a tie.
func (s sample) likeliest() (Machine, likeness) {
	var best Machine
	most := unlike
	for _, m := range All() {
		if degree := m.resembles(s); degree > most {
			best, most = m, degree
		} else if degree == most {
			best = nil
		}
	}
	if best == nil {
		return nil, unlike
	}
	return best, most
}

// byLines judges a sample by its lines, whose words it passes in capitals. Half
// of them must look like the machine's, and one plainly so for the whole to be plain.
func (s sample) byLines(judge func(words []string) likeness) likeness {
	alike, most := 0, unlike
	for _, fields := range s.lines {
		words := make([]string, len(fields))
		for i, f := range fields {
			words[i] = strings.ToUpper(f.Text)
		}
		if degree := judge(words); degree > unlike {
			alike, most = alike+1, max(most, degree)
		}
	}
	if 2*alike < len(s.lines) {
		return unlike
	}
	return most
}

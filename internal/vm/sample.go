package vm

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A Likeness is how much a source looks like one machine's.
type Likeness int

// The degrees of likeness.
const (
	Unlike   Likeness = iota
	Possibly          // enough to go by if nothing else decides
	Probably          // enough to beat another machine's Possibly
	Plainly           // enough to doubt an extension
)

// A Sample is a source with its first lines that hold more than a comment, split into fields.
type Sample struct {
	Source []byte
	Lines  [][]text.Field
}

// SampleOf returns the Sample of a source.
func SampleOf(src []byte) Sample {
	const maxLines, maxWidth = 200, 400
	decoded, _ := text.Decode(src)
	if strings.Contains(decoded, "\x00") {
		return Sample{} // a file that is no text resembles nothing
	}
	s := Sample{Source: src}
	for number, line := range text.Lines(decoded) {
		fields := text.Fields(number, line[:min(len(line), maxWidth)])
		comment := slices.IndexFunc(fields, func(f text.Field) bool {
			return f.Text[0] == '#' || f.Text == ";" || strings.HasPrefix(f.Text, "//")
		})
		if comment >= 0 {
			fields = fields[:comment]
		}
		if len(fields) > 0 {
			s.Lines = append(s.Lines, fields)
		}
		if len(s.Lines) == maxLines {
			break
		}
	}
	return s
}

// Start returns the position of the first field.
func (s Sample) Start() machine.Position {
	if len(s.Lines) == 0 {
		return machine.Position{Line: 1, Column: 1}
	}
	return s.Lines[0][0].At
}

// ByLines calls judge with the words of each line, in capitals, and returns its
// highest answer. But if it finds more than half of the lines Unlike, so is the whole.
func (s Sample) ByLines(judge func(words []string) Likeness) Likeness {
	alike, most := 0, Unlike
	for _, fields := range s.Lines {
		words := make([]string, len(fields))
		for i, f := range fields {
			words[i] = strings.ToUpper(f.Text)
		}
		if degree := judge(words); degree > Unlike {
			alike++
			most = max(most, degree)
		}
	}
	if 2*alike < len(s.Lines) {
		return Unlike
	}
	return most
}

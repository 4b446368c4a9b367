package reustmann

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

func unknownForm(form Form) error {
	return fmt.Errorf("%s is not a form of Reustmann source: use %s or %s", text.Quote(string(form)), Short, Long)
}

// Format writes the program in a form, with a final line end. Long form always
// loads back the same, and carries the types and any rank that was given. Short form may
// not: see Losses.
func (p *Program) Format(form Form) ([]byte, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	switch form {
	case Short:
		out := make([]byte, 0, len(p.words)+1)
		for _, word := range p.words {
			out = append(out, shortChar(word))
		}
		return append(out, '\n'), nil
	case Long:
		return p.long(), nil
	}
	return nil, unknownForm(form)
}

// Losses returns a warning for each way in which what Format writes would not
// load back as the same program.
func (p *Program) Losses(form Form) machine.Diagnostics {
	if form != Short {
		return nil
	}
	var losses machine.Diagnostics
	if p.rank != (Rank{DefaultLength, DefaultWidth}) {
		losses.Add(machine.Warning, machine.Position{}, "short form does not keep the rank (%v); long form does", p.rank)
	}
	if !p.types.IsZero() {
		losses.Add(machine.Warning, machine.Position{}, "short form does not keep the types (%v) or an offset; long form does", p.types)
	}
	table := shortTable(p.rank)
	for i, word := range p.words {
		if c := shortChar(word); uint32(table[c]) != word && len(losses) < maxDiagnostics {
			losses.Add(machine.Warning, p.Position(i),
				"the word %d at address %d is listed as %q, which would load back as %d; long form keeps it", word, i, c, table[c])
		}
	}
	return losses
}

// shortChar returns the character that stands for a word in short form.
func shortChar(word uint32) byte {
	if word >= NumOps && word <= '~' {
		return byte(word)
	}
	return Decode(word).Short()
}

func (p *Program) long() []byte {
	var out bytes.Buffer
	const header = ".version %d\n.length %d\n.width %d\n"
	switch {
	case !p.types.IsZero():
		fmt.Fprintf(&out, header+".types %v\n", typedVersion, p.rank.Length, p.rank.Width, p.types)
		if p.offset != 0 {
			fmt.Fprintf(&out, ".offset %d\n", p.offset)
		}
	case p.rankGiven:
		fmt.Fprintf(&out, header, untypedVersion, p.rank.Length, p.rank.Width)
	case len(p.words) == 1:
		out.WriteString("// long form\n") // a lone mnemonic would be read as short form
	}
	for words := p.words; len(words) > 0; {
		var letters []byte
		for _, word := range words[:min(len(words), 64)] {
			if word < NumOps || word > '~' {
				break
			}
			letters = append(letters, byte(word))
		}
		switch {
		case len(letters) > 1:
			fmt.Fprintf(&out, ".word %s\n", strconv.Quote(string(letters)))
		case words[0] >= NumOps:
			fmt.Fprintf(&out, ".word %d\n", words[0])
		default:
			fmt.Fprintln(&out, Op(words[0]))
		}
		words = words[max(1, len(letters)):]
	}
	return out.Bytes()
}

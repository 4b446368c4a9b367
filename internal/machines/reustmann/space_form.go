package reustmann

import (
	"errors"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// A form is what large genes need to know of all the cases. As JSON it is the Form of a search.Problem.
type form struct {
	Layout gene.Layout
	Room   int // how many words of input a program must be able to keep
}

// inferForm studies the cases of a task.
func inferForm(t *task) form {
	p := t.problem
	f := form{Layout: gene.Layout{Width: p.WordSize, Bytes: p.Types.IsZero(), Signed: p.WordSize > 8}}
	longest := 0
	for _, c := range t.cases {
		longest = max(longest, len(c.Input))
	}
	// Inputs three times as long should fit, unless that would take much of a small memory.
	usable := int(min(p.Memory, 1<<min(p.WordSize, 30)))
	f.Room = max(longest, min(3*longest, usable/4)) + 1
	if p.Types.IsZero() {
		inferBytes(t, &f.Layout)
	} else {
		inferTyped(t, &f.Layout)
	}
	return f
}

func inferBytes(t *task, layout *gene.Layout) {
	var inputs [][]int32
	var outputs [][]byte
	for i, c := range t.cases {
		inputs = append(inputs, numbers(c.Input, layout))
		outputs = append(outputs, t.problem.Cases[i].Output)
	}
	layout.Inputs = gene.InferInputs(inputs)
	layout.Outputs = []gene.Output{gene.InferText(outputs, layout)}
}

func inferTyped(t *task, layout *gene.Layout) {
	p := t.problem
	texts := make([][][]byte, len(p.Types.Outputs()))
	var lowest, highest int64
	for _, c := range p.Cases {
		words := encoding(p).Shift(c.Words)
		for _, word := range slices.Concat(words.Input, words.Output) {
			lowest, highest = min(lowest, word), max(highest, word)
		}
		_, outputs := p.Types.Columns(words)
		for i, column := range outputs {
			if column.Type == cases.Text {
				texts[i] = append(texts[i], bytesOf(column.Words))
			}
		}
	}
	layout.Signed = p.WordSize == 32 || lowest < 0 || highest < 1<<(p.WordSize-1)
	inputKinds := [...]gene.Input{cases.Int: gene.Number, cases.Bool: gene.Number, cases.Text: gene.Text, cases.Ints: gene.Numbers, cases.Texts: gene.Texts}
	for _, typ := range p.Types.Inputs() {
		layout.Inputs = append(layout.Inputs, inputKinds[typ])
	}
	outputKinds := [...]gene.OutputKind{cases.Int: gene.Word, cases.Bool: gene.Truth, cases.Ints: gene.CountedWords, cases.Texts: gene.CountedTexts}
	for i, typ := range p.Types.Outputs() {
		output := gene.Output{Kind: outputKinds[typ]}
		if typ == cases.Text {
			output = gene.InferText(texts[i], layout)
		} else if i == len(texts)-1 && !output.Kind.HasResult() {
			output.Kind = gene.Words // the last list has no count
		}
		layout.Outputs = append(layout.Outputs, output)
	}
}

func numbers[W uint32 | int64](words []W, layout *gene.Layout) []int32 {
	list := make([]int32, len(words))
	for i, word := range words {
		list[i] = layout.Cut(int32(word))
	}
	return list
}

func bytesOf(words []int64) []byte {
	text := make([]byte, len(words))
	for i, word := range words {
		text[i] = byte(word)
	}
	return text
}

var errWrongForm = errors.New("the cases do not have the form that is given for them")

// divideCases divides the cases of a task into the columns of a layout.
func divideCases(t *task, layout *gene.Layout) ([]gene.Case, error) {
	p := t.problem
	inputs, outputs := len(p.Types.Inputs()), len(p.Types.Outputs())
	if p.Types.IsZero() {
		inputs, outputs = len(layout.Inputs), 1
	}
	if layout.Width != p.WordSize || !layout.IsValid() || len(layout.Inputs) != inputs || len(layout.Outputs) != outputs {
		return nil, errWrongForm
	}
	divided := make([]gene.Case, len(p.Cases))
	for i, c := range p.Cases {
		if p.Types.IsZero() {
			divided[i].Inputs = gene.DivideInput(layout.Inputs, numbers(t.cases[i].Input, layout))
			divided[i].Outputs = [][]int32{layout.Outputs[0].Extract(c.Output, layout)}
		} else {
			divided[i] = divideTyped(p.Types, encoding(p).Shift(c.Words), layout)
		}
		if !layout.Suits(divided[i]) {
			return nil, errWrongForm
		}
	}
	return divided, nil
}

func divideTyped(types cases.Types, words cases.Words, layout *gene.Layout) (c gene.Case) {
	inputs, outputs := types.Columns(words)
	for _, column := range inputs {
		items := numbers(column.Words, layout)
		switch {
		case len(items) == 0:
		case column.Type == cases.Text:
			items = items[:len(items)-1]
		case column.Type == cases.Ints || column.Type == cases.Texts:
			items = items[1:]
		}
		c.Inputs = append(c.Inputs, items)
	}
	for i, column := range outputs {
		output, items := layout.Outputs[i], numbers(column.Words, layout)
		if column.Type == cases.Text {
			items = output.Extract(bytesOf(column.Words), layout)
		} else if output.Kind.IsCounted() && len(items) > 0 {
			items = items[1:]
		}
		c.Outputs = append(c.Outputs, items)
	}
	return c
}

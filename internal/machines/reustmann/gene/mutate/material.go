package mutate

import (
	"cmp"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// Material is what new genes are made from: the columns of a problem, and the constants and texts in its cases.
type Material struct {
	layout *gene.Layout

	numbers   []int // the variables that hold inputs
	sequences []gene.Sequence
	lists     []int // the columns that EachText can go through
	streams   []int
	hasText   bool // whether the input has characters

	common  []int32    // words that many cases have in their input, or print without having read them
	phrases [][]uint32 // rows of characters that many cases print without having read them
}

// NewMaterial studies some cases.
func NewMaterial(layout *gene.Layout, cases []gene.Case) *Material {
	m := &Material{layout: layout}
	for column, kind := range layout.Inputs {
		isText := kind == gene.Text || kind == gene.Texts
		m.hasText = m.hasText || isText && layout.Width >= 8 && mostlyPrintable(cases, column)
		switch kind {
		case gene.Number:
			m.numbers = append(m.numbers, gene.FirstInput+column)
		case gene.Stream:
			m.streams = append(m.streams, column)
		case gene.Texts:
			m.lists = append(m.lists, column)
		case gene.Text, gene.Numbers:
			m.sequences = append(m.sequences, column)
		}
		hasWords := func(c gene.Case) bool { return len(gene.Parts(kind, c.Inputs[column])) > 1 }
		if kind == gene.Text && m.hasText && slices.ContainsFunc(cases, hasWords) {
			m.lists = append(m.lists, column)
		}
	}
	m.findConstants(cases)
	return m
}

func mostlyPrintable(cases []gene.Case, column int) bool {
	balance := 0
	for _, c := range cases {
		for _, word := range c.Inputs[column] {
			if word >= ' ' && word <= '~' {
				balance++
			} else {
				balance -= 3
			}
		}
	}
	return balance > 0
}

// findConstants counts in how many cases each word or phrase occurs, and keeps the most frequent.
func (m *Material) findConstants(cases []gene.Case) {
	const longestPhrase, longestOutput = 24, 200
	read, printed, phrases := tally[int32]{}, tally[int32]{}, tally[string]{}
	for i, c := range cases {
		input := slices.Concat(c.Inputs...)
		for _, word := range input {
			read.add(word, i)
		}
		for column, output := range c.Outputs {
			output = output[:min(len(output), longestOutput)]
			var phrase []byte
			endPhrase := func() {
				if len(phrase) > 1 && len(phrase) <= longestPhrase && !m.layout.Outputs[column].Kind.HasResult() {
					phrases.add(string(phrase), i)
				}
				phrase = phrase[:0]
			}
			for _, word := range output {
				isNew := !read.has(word, i)
				if isNew {
					printed.add(word, i)
				}
				if isNew && word >= 0 && word <= 255 {
					phrase = append(phrase, byte(word))
				} else {
					endPhrase()
				}
			}
			endPhrase()
		}
	}
	m.common = append(printed.frequent(8, len(cases)/20), read.frequent(2, len(cases)/4)...)
	for _, phrase := range phrases.frequent(8, len(cases)/20) {
		var characters []uint32
		for _, c := range []byte(phrase) {
			characters = append(characters, uint32(c))
		}
		m.phrases = append(m.phrases, characters)
	}
}

// A tally counts in how many cases each value occurs.
type tally[V cmp.Ordered] map[V]struct{ cases, last int }

func (t tally[V]) has(value V, inCase int) bool { return t[value].cases > 0 && t[value].last == inCase }

func (t tally[V]) add(value V, inCase int) {
	if !t.has(value, inCase) {
		t[value] = struct{ cases, last int }{t[value].cases + 1, inCase}
	}
}

// frequent returns the values that are in more than so many cases: at most n, the most frequent first.
func (t tally[V]) frequent(n, cases int) (values []V) {
	for value, count := range t {
		if count.cases > cases {
			values = append(values, value)
		}
	}
	slices.SortFunc(values, func(a, b V) int { return cmp.Or(t[b].cases-t[a].cases, cmp.Compare(a, b)) })
	return values[:min(n, len(values))]
}

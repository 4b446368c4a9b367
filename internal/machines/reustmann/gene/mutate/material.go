package mutate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// Material is what new genes are made from: the columns of a problem, and the constants and texts in its cases.
type Material struct {
	layout *gene.Layout

	numbers     []int // the variables that hold inputs
	sequences   []gene.Sequence
	lists       []int // the columns that EachText can go through
	numberLists []int // the columns of Numbers
	streams     []int

	hasText      bool // whether the input has characters
	hasDigits    bool // whether many of those are digits
	printsDigits bool // whether the output has any

	common  []int32    // words that many cases have in their input, or print without having read them
	phrases [][]uint32 // rows of characters that many cases print

	grammar *grammar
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
		case gene.Numbers:
			m.numberLists = append(m.numberLists, column)
			fallthrough
		case gene.Text:
			m.sequences = append(m.sequences, column)
		}
		m.hasDigits = m.hasDigits || isText && m.hasText && isRichInDigits(cases, column)
		hasWords := func(c gene.Case) bool { return len(gene.Parts(kind, c.Inputs[column])) > 1 }
		if kind == gene.Text && m.hasText && slices.ContainsFunc(cases, hasWords) {
			m.lists = append(m.lists, column)
		}
	}
	m.findConstants(cases)
	m.findPhrases(cases)
	m.printsDigits = layout.Width >= 8 && slices.ContainsFunc(cases, func(c gene.Case) bool {
		return slices.ContainsFunc(slices.Concat(c.Outputs...), isDigit)
	})
	m.grammar = newGrammar(m)
	return m
}

// hasSequences reports whether the input has anything for a loop to go through.
func (m *Material) hasSequences() bool { return len(m.sequences)+len(m.lists) > 0 }

func isDigit(word int32) bool { return word >= '0' && word <= '9' }

// isRichInDigits reports whether more than a fifth of a column's characters are digits.
func isRichInDigits(cases []gene.Case, column int) bool {
	digits, all := 0, 0
	for _, c := range cases {
		for _, word := range c.Inputs[column] {
			all++
			if isDigit(word) {
				digits++
			}
		}
	}
	return 5*digits > all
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

// findConstants keeps the words that are in the most cases.
func (m *Material) findConstants(cases []gene.Case) {
	read, printed := tally[int32]{}, tally[int32]{}
	for i, c := range cases {
		for _, word := range slices.Concat(c.Inputs...) {
			read.add(word, i)
		}
		for _, word := range slices.Concat(c.Outputs...) {
			if !read.has(word, i) {
				printed.add(word, i)
			}
		}
	}
	m.common = append(printed.frequent(8, len(cases)/20), read.frequent(2, len(cases)/4)...)
}

// findPhrases keeps the texts that the most outputs start with or end with, or
// have without having read any of their characters. A part of a phrase does not count as another.
func (m *Material) findPhrases(cases []gene.Case) {
	const most = 8
	phrases := tally[string]{}
	for i, c := range cases {
		for column, output := range c.Outputs {
			if !m.layout.Outputs[column].Kind.HasResult() {
				addPhrases(phrases, i, output, slices.Concat(c.Inputs...))
			}
		}
	}
	frequent := phrases.frequent(16*most, max(1, len(cases)/25))
	for _, phrase := range frequent {
		isPartOf := func(other string) bool {
			return other != phrase && strings.Contains(other, phrase) && 5*phrases[other].cases >= 4*phrases[phrase].cases
		}
		if len(m.phrases) < most && !slices.ContainsFunc(frequent, isPartOf) {
			characters := make([]uint32, len(phrase))
			for i := range characters {
				characters[i] = uint32(phrase[i])
			}
			m.phrases = append(m.phrases, characters)
		}
	}
}

func addPhrases(phrases tally[string], inCase int, output, input []int32) {
	const shortest, longest = 2, 32
	var isRead [256]bool
	for _, word := range input {
		isRead[byte(word)] = true
	}
	characters := make([]byte, len(output))
	for i, word := range output {
		if word < 0 || word > 255 {
			return
		}
		characters[i] = byte(word)
	}
	text := string(characters)
	for n := shortest; n <= min(len(text), longest); n++ {
		phrases.add(text[:n], inCase)
		phrases.add(text[len(text)-n:], inCase)
	}
	start := 0
	for end := range len(text) + 1 {
		if end < len(text) && !isRead[text[end]] {
			continue
		}
		if end-start >= shortest && end-start <= longest {
			phrases.add(text[start:end], inCase)
		}
		start = end + 1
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

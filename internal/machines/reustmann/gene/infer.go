package gene

import (
	"slices"
	"strconv"
)

// InferInputs guesses the columns of inputs that have no types. If all are
// equally short, each byte is a Number. Otherwise the last column is a Text, after
// as many Numbers as it takes to leave no 0 in it, or if no few do, a Stream.
func InferInputs(inputs [][]int32) []Input {
	const mostFixed, mostBeforeText = 6, 3
	shortest, longest, lastZero := len(inputs[0]), 0, -1
	for _, input := range inputs {
		shortest = min(shortest, len(input))
		longest = max(longest, len(input))
		for i, word := range input {
			if word == 0 {
				lastZero = max(lastZero, i)
			}
		}
	}
	switch {
	case shortest == longest && longest <= mostFixed:
		return make([]Input, longest)
	case lastZero < min(mostBeforeText, shortest):
		return append(make([]Input, lastZero+1), Text)
	}
	return []Input{Stream}
}

// DivideInput divides an input among the columns that InferInputs gave.
func DivideInput(kinds []Input, input []int32) (columns [][]int32) {
	for i, kind := range kinds {
		column := input[min(i, len(input)):]
		if kind == Number {
			column = column[:min(1, len(column))]
		}
		columns = append(columns, column)
	}
	return columns
}

// InferText finds the form that all texts of an output column have: the text that they
// start and end with, and between those one word, a number in decimal, or anything else.
func InferText(texts [][]byte, layout *Layout) Output {
	prefix, suffix := texts[0], texts[0]
	for _, text := range texts {
		for len(prefix) > len(text) || !slices.Equal(prefix, text[:len(prefix)]) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	for _, text := range texts {
		rest := text[len(prefix):]
		for len(suffix) > len(rest) || !slices.Equal(suffix, rest[len(rest)-len(suffix):]) {
			suffix = suffix[1:]
		}
	}
	// Digits that all numbers happen to start or end with belong to the numbers.
	number := Output{Decimal, prefix, suffix}
	for len(number.Prefix) > 0 && isInNumber(number.Prefix[len(number.Prefix)-1]) {
		number.Prefix = number.Prefix[:len(number.Prefix)-1]
	}
	for len(number.Suffix) > 0 && isInNumber(number.Suffix[0]) {
		number.Suffix = number.Suffix[1:]
	}
	isConstant := !slices.ContainsFunc(texts, func(text []byte) bool { return len(text) > len(prefix) })
	for _, o := range []Output{number, {Word, prefix, suffix}} {
		misfit := func(text []byte) bool { return o.Extract(text, layout) == nil }
		if !isConstant && !slices.ContainsFunc(texts, misfit) {
			return o
		}
	}
	return Output{Words, prefix, suffix}
}

func isInNumber(c byte) bool { return c == '-' || c >= '0' && c <= '9' }

// Extract returns what the genes must give for the column to print a text, or nil if they cannot.
func (o Output) Extract(text []byte, layout *Layout) []int32 {
	end := len(text) - len(o.Suffix)
	if end < len(o.Prefix) || !slices.Equal(text[:len(o.Prefix)], o.Prefix) || !slices.Equal(text[end:], o.Suffix) {
		return nil
	}
	middle := text[len(o.Prefix):end]
	if o.Kind == Decimal {
		n, err := strconv.ParseInt(string(middle), 10, 32)
		if err != nil || strconv.FormatInt(n, 10) != string(middle) || layout.Cut(int32(n)) != int32(n) {
			return nil
		}
		return []int32{int32(n)}
	}
	if o.Kind == Word && len(middle) != 1 {
		return nil
	}
	words := make([]int32, len(middle))
	for i, c := range middle {
		words[i] = layout.Cut(int32(c))
	}
	return words
}

package main

import (
	"bytes"
	"math/rand/v2"
	"slices"
)

// A rule says how the inputs of a list task are drawn, and what is wanted for each.
// The tasks are those of Abolafia et al. 2018 (arXiv 1801.03526), with no final 0 in an output.
type rule struct {
	name   string
	input  func(r *rand.Rand, times int) []byte // up to so many times as long as in training
	output func(s []byte) []byte
}

func rules() []rule {
	usual := randomBytes(1, 6, 1, 255)
	return []rule{
		{"add", randomBytes(2, 2, 0, 255), func(s []byte) []byte { return []byte{s[0] + s[1]} }},
		{"bool-logic", randomBytes(3, 3, 0, 1), func(s []byte) []byte { return []byte{0b01011001 >> (4*s[0] + 2*s[1] + s[2]) & 1} }},
		{"cascade", randomBytes(1, 6, 1, 19), flatMap(func(i int, b byte) []byte { return bytes.Repeat([]byte{b}, i+1) })},
		{"copy-reverse", usual, func(s []byte) []byte { return bytes.Join([][]byte{s, reversed(s), s}, []byte{0}) }},
		{"dedup", repeats, func(s []byte) []byte { return slices.Compact(bytes.Clone(s)) }},
		{"divide-2", randomBytes(1, 1, 0, 255), func(s []byte) []byte { return []byte{s[0] / 2} }},
		{"echo-alternating", randomBytes(1, 8, 1, 19), func(s []byte) []byte { return append(everyOther(s), everyOther(s[1:])...) }},
		{"echo-half", randomBytes(1, 9, 1, 19), func(s []byte) []byte { return s[:len(s)/2] }},
		{"echo-nth-seq", sequences, func(s []byte) []byte { return bytes.Split(s[1:], []byte{0})[s[0]-1] }},
		{"echo-twice", usual, func(s []byte) []byte { return slices.Concat(s, []byte{0}, s) }},
		{"length", randomBytes(1, 14, 1, 255), func(s []byte) []byte { return []byte{byte(len(s))} }},
		{"middle-char", randomBytes(1, 10, 1, 255), func(s []byte) []byte { return []byte{s[len(s)/2] * byte(len(s)%2)} }},
		{"print-hello", randomBytes(0, 0, 0, 0), func([]byte) []byte { return []byte("HELLO") }},
		{"remove-char", withOnes, func(s []byte) []byte { return bytes.ReplaceAll(s, []byte{1}, nil) }},
		{"remove-last", randomBytes(1, 6, 1, 19), func(s []byte) []byte { return s[:len(s)-1] }},
		{"reverse", usual, reversed},
		{"riffle", randomBytes(1, 8, 1, 19), func(s []byte) []byte {
			return flatMap(func(i int, b byte) []byte { return []byte{s[len(s)-1-i], b} })(s)[:len(s)]
		}},
		{"shift-right", usual, func(s []byte) []byte { return slices.Concat(s[len(s)-1:], s[:len(s)-1]) }},
		{"substring", indexed, func(s []byte) []byte { return s[2+s[0]:][:s[1]] }},
		{"zero-cascade", usual, flatMap(func(i int, b byte) []byte { return append([]byte{b}, make([]byte, i)...) })},
	}
}

func between(r *rand.Rand, low, high int) int { return low + r.IntN(high-low+1) }

// randomBytes returns a generator of inputs with a length from shortest to longest, and bytes from low to high.
func randomBytes(shortest, longest, low, high int) func(*rand.Rand, int) []byte {
	return func(r *rand.Rand, times int) []byte {
		if shortest == longest {
			times = 1
		}
		s := make([]byte, between(r, shortest, times*longest))
		for i := range s {
			s[i] = byte(between(r, low, high))
		}
		return s
	}
}

func repeats(r *rand.Rand, times int) (s []byte) {
	for _, value := range r.Perm(6 * times)[:between(r, 1, 4*times)] {
		s = append(s, bytes.Repeat([]byte{byte(value + 1)}, between(r, 1, 4))...)
	}
	return s
}

func sequences(r *rand.Rand, times int) []byte {
	count := between(r, 1, 6*times)
	s := []byte{byte(between(r, 1, count))}
	for range count {
		s = append(append(s, randomBytes(0, 3, 1, 255)(r, 1)...), 0)
	}
	return s
}

func withOnes(r *rand.Rand, times int) []byte {
	s := randomBytes(1, 6, 1, 255)(r, times)
	for i := range s {
		if r.IntN(3) == 0 {
			s[i] = 1
		}
	}
	return s
}

func indexed(r *rand.Rand, times int) []byte {
	s := randomBytes(2, 15, 1, 255)(r, times)
	n := r.IntN(len(s))
	return append([]byte{byte(r.IntN(len(s) - n)), byte(n)}, s...)
}

// flatMap joins what piece makes of each byte and its index.
func flatMap(piece func(i int, b byte) []byte) func([]byte) []byte {
	return func(s []byte) (out []byte) {
		for i, b := range s {
			out = append(out, piece(i, b)...)
		}
		return out
	}
}

func reversed(s []byte) []byte {
	out := bytes.Clone(s)
	slices.Reverse(out)
	return out
}

func everyOther(s []byte) (out []byte) {
	for i := 0; i < len(s); i += 2 {
		out = append(out, s[i])
	}
	return out
}

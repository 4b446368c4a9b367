package gene

import (
	"reflect"
	"slices"
	"testing"
)

func TestInferInputs(t *testing.T) {
	for _, test := range []struct {
		inputs [][]int32
		want   []Input
	}{
		{[][]int32{{1, 0}, {0, 5}}, []Input{Number, Number}},
		{[][]int32{{1}, {4, 5, 6}}, []Input{Text}},
		{[][]int32{{0, 9}, {2, 5, 6}}, []Input{Number, Text}},
		{[][]int32{{1}, {4, 5, 0, 6}}, []Input{Stream}},
	} {
		if got := InferInputs(test.inputs); !slices.Equal(got, test.want) {
			t.Errorf("%v: got %v, want %v", test.inputs, got, test.want)
		}
	}
}

func TestInferText(t *testing.T) {
	for _, test := range []struct {
		first, second string
		want          Output
	}{
		{"got 10 in all", "got 120 in all", Output{Decimal, []byte("got "), []byte(" in all")}},
		{"<a>", "<b>", Output{Word, []byte("<"), []byte(">")}},
		{"<007>", "<12>", Output{Words, []byte("<"), []byte(">")}},
		{"aba", "ababa", Output{Words, []byte("aba"), []byte{}}},
	} {
		got := InferText([][]byte{[]byte(test.first), []byte(test.second)}, &Layout{Width: 32, Signed: true})
		if !reflect.DeepEqual(got, test.want) {
			t.Errorf("%q and %q: got the kind %d between %q and %q", test.first, test.second, got.Kind, got.Prefix, got.Suffix)
		}
	}
}

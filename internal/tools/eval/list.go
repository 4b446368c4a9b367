package eval

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
)

// longestItem is the most bytes that a word takes in a list, with its comma and a space.
const longestItem = len("4294967295, ")

// appendList appends the words of a line such as [3, 4, 2].
func appendList(words []uint32, line []byte) ([]uint32, error) {
	items, closed := bytes.CutSuffix(bytes.TrimRight(line[1:], " \t\r"), []byte{']'})
	if !closed {
		return nil, errors.New("the list of words has no ] at its end")
	}
	if len(bytes.TrimSpace(items)) == 0 {
		return words, nil
	}
	column := 2
	for item := range bytes.SplitSeq(items, []byte{','}) {
		word, err := strconv.ParseUint(string(bytes.TrimSpace(item)), 10, 32)
		if err != nil {
			return nil, fmt.Errorf("column %d: %s is not a word, which is a whole number from 0 to 2^W - 1", column, text.Quote(string(item)))
		}
		words = append(words, uint32(word))
		column += len(item) + 1
	}
	return words, nil
}

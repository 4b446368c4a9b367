package rodrego

import (
	"fmt"
	"math/big"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// ParseValues reads a values file, which gives one register its value on each
// line: "2 10", "R2 10", "2=10", "2,10" or "2;10". Comments and a header above
// the values are skipped. The error is of type [machine.Diagnostics].
func ParseValues(src []byte) (map[uint64]*big.Int, error) {
	source, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	var log messages
	values, givenOn := map[uint64]*big.Int{}, map[uint64]int{}
	inHeader := true
	for number, line := range text.Lines(source) {
		line = cutComment(line)
		if regtext.IsBlank(line) || inHeader && regtext.IsHeader(line) {
			continue
		}
		inHeader = false
		register, value, offset, err := regtext.ParseEntry(line)
		if first, repeated := givenOn[register]; err == nil && repeated {
			err = fmt.Errorf("register %d already has a value, from line %d", register, first)
		}
		if err != nil {
			log.errorf(machine.Position{Line: number, Column: utf8.RuneCountInString(line[:offset]) + 1}, "%v", err)
			continue
		}
		values[register], givenOn[register] = value, number
	}
	if err := log.Err(); err != nil {
		return nil, err
	}
	return values, nil
}

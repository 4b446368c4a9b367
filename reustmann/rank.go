package reustmann

import (
	"cmp"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// The default rank, and the bounds of all ranks.
const (
	DefaultLength = 256
	DefaultWidth  = 8

	MaxLength = 1 << 32
	MinWidth  = 6
	MaxWidth  = 32
)

// A Rank is the size of a machine. A field left at 0 takes its default.
type Rank struct {
	Length uint64 // L, the number of words: 1 to MaxLength
	Width  int    // W, the bits in a word: MinWidth to MaxWidth
}

// String returns the rank as "L = 256, W = 8".
func (r Rank) String() string { return fmt.Sprintf("L = %d, W = %d", r.Length, r.Width) }

// resolve returns r with its defaults filled in, or an error if there is no such machine.
func (r Rank) resolve() (Rank, error) {
	r = Rank{cmp.Or(r.Length, DefaultLength), cmp.Or(r.Width, DefaultWidth)}
	if r.Length > MaxLength {
		return r, errkind.Errorf(machine.ErrOptions, "the length L must be from 1 to %d words, not %d", uint64(MaxLength), r.Length)
	}
	if r.Width < MinWidth || r.Width > MaxWidth {
		return r, errkind.Errorf(machine.ErrOptions, "the width W must be from %d to %d bits, not %d", MinWidth, MaxWidth, r.Width)
	}
	return r, nil
}

// maxWord returns 2^W − 1, which is also the mask that cuts a value to W bits.
func (r Rank) maxWord() uint32 { return 1<<r.Width - 1 }

// checkLength returns an error unless the memory has room for the given number of words.
func (r Rank) checkLength(words int) error {
	if uint64(words) > r.Length {
		return errkind.Errorf(machine.ErrDoesNotFit, "the program has %d words, but the memory holds only %d; it needs a length L of at least %d",
			words, r.Length, words)
	}
	return nil
}

// checkWord returns an error unless value fits in W bits.
func (r Rank) checkWord(value uint32) error {
	if value > r.maxWord() {
		return errkind.Errorf(machine.ErrDoesNotFit, "%d does not fit in a word of %d bits, which holds 0 to %d", value, r.Width, r.maxWord())
	}
	return nil
}

// checkProgram returns an error unless words are a program of this rank.
func (r Rank) checkProgram(words []uint32) error {
	if err := r.checkWords(words); err != nil {
		return err
	}
	return r.checkLength(len(words))
}

// checkWords returns an error unless all words fit in W bits.
func (r Rank) checkWords(words []uint32) error {
	var all uint32 // the OR of the words shows quickly whether any is too large
	rest := words
	for ; len(rest) >= 4; rest = rest[4:] {
		all |= rest[0] | rest[1] | rest[2] | rest[3]
	}
	for _, word := range rest {
		all |= word
	}
	for i := 0; all > r.maxWord(); i++ {
		if err := r.checkWord(words[i]); err != nil {
			return fmt.Errorf("word %d: %w", i, err)
		}
	}
	return nil
}

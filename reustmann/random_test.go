package reustmann

import (
	"math/rand/v2"
)

// randomWords returns a program. Each draws its own few favourite words, so
// that some programs are all loops and input, and others all arithmetic.
func randomWords(r *rand.Rand, rank Rank) []uint32 {
	palette := []Op{In, Out, Loop, EndL, Target, BNZ}[:r.IntN(7)]
	for range r.IntN(8) {
		palette = append(palette, Op(r.IntN(NumOps)))
	}
	words := make([]uint32, r.Uint64N(min(rank.Length, []uint64{8, 40, 300}[r.IntN(3)])+1))
	for i := range words {
		switch n := r.IntN(20); {
		case n == 0:
			words[i] = r.Uint32() & rank.maxWord()
		case n == 1:
			words[i] = NumOps - 1 + r.Uint32N(3)
		case n < 12 && len(palette) > 0:
			words[i] = uint32(palette[r.IntN(len(palette))])
		default:
			words[i] = r.Uint32N(NumOps)
		}
	}
	return words
}

func randomBytes(r *rand.Rand, longest int) []byte {
	data := make([]byte, r.IntN(longest+1))
	top := []int{2, 48, 256}[r.IntN(3)]
	for i := range data {
		data[i] = byte(r.IntN(top))
	}
	return data
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomRank(r *rand.Rand) Rank {
	return Rank{
		pick[uint64](r, 256, 256, 256, 1+r.Uint64N(12), 1+r.Uint64N(300), 31+r.Uint64N(3), 63+r.Uint64N(3), 1000, 4096),
		pick(r, 8, 8, 16, 32, MinWidth+r.IntN(MaxWidth-MinWidth+1), MinWidth+r.IntN(MaxWidth-MinWidth+1)),
	}
}

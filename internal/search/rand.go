package search

// A Rand is the SplitMix64 generator. The search has its own so that no release
// of Go can change a result, and so that a draw is inlined.
type Rand struct{ state uint64 }

// NewRand returns the generator for one of the streams of a seed.
func NewRand(seed, stream uint64) *Rand {
	return &Rand{scramble(scramble(seed+golden) + stream)}
}

const golden = 0x9e3779b97f4a7c15

func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Below returns a number from 0 to n − 1, or 0 if n is 0. n must fit in 32 bits.
func (r *Rand) Below(n int) int {
	r.state += golden
	return int(scramble(r.state) >> 32 * uint64(n) >> 32)
}

// Uint64 makes a Rand a source for package math/rand/v2.
func (r *Rand) Uint64() uint64 {
	r.state += golden
	return scramble(r.state)
}

// OneIn reports true once in n times.
func (r *Rand) OneIn(n int) bool { return r.Below(n) == 0 }

// shuffled returns the numbers from 0 to n − 1 in random order.
func (r *Rand) shuffled(n int) []int {
	order := make([]int, n)
	for i := range order {
		j := r.Below(i + 1)
		order[i], order[j] = order[j], i
	}
	return order
}

// upTo returns the numbers from 0 to n − 1.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

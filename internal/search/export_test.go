package search

import "context"

// For the tests, which live outside the package because they import its spaces.
var (
	Resume = newSearch
	Luby   = luby
)

// Checkpoint returns what would be saved now.
func (s *Search) Checkpoint() []byte { return s.encodeCheckpoint() }

// Reseal mends the checksum of a job, result or checkpoint that a test has changed.
func Reseal(data []byte) []byte {
	return (&writer{append([]byte{}, data[:max(0, len(data)-4)]...)}).seal()
}

// Claim returns a result that claims its best program to pass all cases.
func Claim(result []byte) []byte {
	r := newReader("result", result)
	o := outcome{generation: r.any(), tried: int(r.any()), effort: effort{Work(r.any()), r.any()}}
	r.bool()
	for range r.count(maxOffers) {
		o.offers = append(o.offers, readList(r, MaxLength, ^uint32(0)))
	}
	o.population = r.bytes()
	o.fit = o.offers[0]
	return o.encode()
}

// Simplify is simplify with the least allowance that an answer gets.
func Simplify(ctx context.Context, space Space, genes []uint32, seed uint64) []uint32 {
	return simplify(&meter{ctx: ctx, space: space}, genes, NewRand(seed, 1), leastSimplifying)
}

// Reserved returns the cases that a problem keeps out of breeding.
func Reserved(p Problem) []int {
	_, reserved := reserveLargest(p, upTo(len(p.Cases)))
	return reserved
}

// Newcomers returns the programs that wait to enter an island, of all islands.
func (s *Search) Newcomers() (programs [][]uint32) {
	for _, p := range s.islands {
		programs = append(programs, p.newcomers...)
	}
	return programs
}

package search

// For the tests, which live outside the package because they import its spaces.
var (
	Resume   = newSearch
	Simplify = simplify
	Luby     = luby
)

// Checkpoint returns what would be saved now.
func (s *Search) Checkpoint() []byte { return s.encodeCheckpoint() }

// Reseal mends the checksum of a job, result or checkpoint that a test has changed.
func Reseal(data []byte) []byte {
	return (&writer{append([]byte{}, data[:max(0, len(data)-4)]...)}).seal()
}

// Claim returns a result that claims to be a solution.
func Claim(result []byte) []byte {
	r := newReader("result", result)
	o := outcome{generation: r.any(), spent: int(r.any()), claimed: r.bool(), champion: readList(r, MaxLength, ^uint32(0)), state: r.bytes()}
	o.claimed = true
	return o.encode()
}

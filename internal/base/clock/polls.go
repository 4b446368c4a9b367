package clock

import "context"

// Polls is a context that measures a run by how often it calls Err. Every engine does that
// after a fixed amount of work, so unlike a time, the count is the same on every computer.
// It serves one goroutine.
type Polls struct {
	context.Context
	Count int
	Most  int // past this count, Err gives context.DeadlineExceeded; 0 sets no limit
}

// Err counts a poll.
func (p *Polls) Err() error {
	p.Count++
	if p.Most > 0 && p.Count > p.Most {
		return context.DeadlineExceeded
	}
	return p.Context.Err()
}

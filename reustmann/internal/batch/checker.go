package batch

// A Checker compares one run's output with the wanted output, for engines that take one case at a time.
type Checker[T Unit] struct {
	Run
	Wanted []T
	Wrong  int // units so far
}

// Begin prepares for the run of a case.
func (c *Checker[T]) Begin(one *Case, t *Tally) {
	*c = Checker[T]{Wanted: *Choose[T](&one.Output, &one.OutputWords), Run: Run{At: t.Kept()}}
}

// Check takes the next units of output, and sets the status GivenUp once rules.GiveUp of them are wrong.
func (c *Checker[T]) Check(output []T, rules *Rules, t *Tally) {
	wanted := c.Wanted[min(c.Written, int64(len(c.Wanted))):]
	common := min(len(wanted), len(output))
	c.Wrong += len(output) - common
	for i, got := range output[:common] {
		if got != wanted[i] {
			c.Wrong++
		}
	}
	c.Written += int64(len(output))
	if t.Runs != nil {
		kept := Choose[T](&t.Output, &t.Words)
		*kept = append(*kept, output...)
	}
	if rules.GiveUp > 0 && c.Wrong >= rules.GiveUp {
		c.Status = GivenUp
	}
}

// Report enters the run in t as that of the i-th case.
func (c *Checker[T]) Report(i int, halted bool, t *Tally) {
	if halted && c.Wrong == 0 && c.Written == int64(len(c.Wanted)) {
		c.Status = Passed
	} else if halted {
		c.Status = Halted
	}
	t.Add(c.Result, 1)
	if t.Runs != nil {
		t.Runs[i] = c.Run
	}
}

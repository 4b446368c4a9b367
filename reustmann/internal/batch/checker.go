package batch

// A Checker compares one run's output with the wanted output, for engines that take one case at a time.
type Checker struct {
	Run
	Wanted []byte
	Wrong  int // bytes so far
}

// Check takes the next bytes of output, and sets the status GivenUp once rules.GiveUp bytes are wrong.
func (c *Checker) Check(output []byte, rules *Rules, t *Tally) {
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
		t.Output = append(t.Output, output...)
	}
	if rules.GiveUp > 0 && c.Wrong >= rules.GiveUp {
		c.Status = GivenUp
	}
}

// Report enters the run in t as that of the i-th case.
func (c *Checker) Report(i int, halted bool, t *Tally) {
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

package trial

// A Judge follows the output of one run, for the engines that take one case at a time.
type Judge struct {
	Run
	Wanted []byte
	Wrong  int // bytes so far
}

// See takes the next bytes of output. It sets the status GivenUp if they bring the wrong ones to the rules' limit.
func (j *Judge) See(output []byte, rules *Rules, t *Tally) {
	wanted := j.Wanted[min(j.Written, int64(len(j.Wanted))):]
	common := min(len(wanted), len(output))
	j.Wrong += len(output) - common
	for i, c := range output[:common] {
		if c != wanted[i] {
			j.Wrong++
		}
	}
	j.Written += int64(len(output))
	if t.Runs != nil {
		t.Output = append(t.Output, output...)
	}
	if rules.GiveUp > 0 && j.Wrong >= rules.GiveUp {
		j.Status = GivenUp
	}
}

// Report enters the run in t as that of the i-th case.
func (j *Judge) Report(i int, halted bool, t *Tally) {
	if halted && j.Wrong == 0 && j.Written == int64(len(j.Wanted)) {
		j.Status = Passed
	} else if halted {
		j.Status = Halted
	}
	t.Add(j.Ending, 1)
	if t.Runs != nil {
		t.Runs[i] = j.Run
	}
}

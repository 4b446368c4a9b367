package fold

// A bound is an upper limit on the passes of a loop. The zero bound is infinite.
type bound struct {
	passes num
	finite bool
}

func (b *bound) lowerTo(passes num) {
	if !b.finite || passes.cmp(b.passes) < 0 {
		*b = bound{passes, true}
	}
}

// repeatFixed runs as many passes of a loop with a fixed summary as the registers
// and the limit allow, and returns how many. If that is fewer than least, it runs none.
//
// It is repeatChanging without the algebra, and about ten times as quick to enter.
func (f *folder) repeatFixed(b *block, least int) num {
	most := f.fixedBound(b)
	if !most.finite && f.provedEndless(b) {
		return num{}
	}
	if f.limited {
		left := f.left.value()
		if !most.finite || most.passes.bitLen()+b.steps.value.bitLen() >= left.bitLen() {
			most.lowerTo(left.quo(b.steps.value))
		}
	}
	n := most.passes
	if n.cmp(fromInt(least)) < 0 || !f.checkBits(n.bitLen()+b.steps.value.bitLen()) {
		return num{}
	}
	if !f.advance(b, func(each poly) num { return each.value.mul(n) }) {
		return num{}
	}
	return n
}

func (f *folder) fixedBound(b *block) (most bound) {
	none := bound{finite: true}
	f.spend(useCost * len(b.uses))
	for i := range b.uses {
		u := &b.uses[i]
		if !u.exact && u.need.isZero() {
			continue
		}
		value := f.Registers[u.slot].value()
		f.spend(value.words())
		if order := value.cmp(u.need.value); order < 0 || u.exact && (order > 0 || !u.gain.isZero()) {
			return none
		}
	}
	for i := range b.uses {
		if u := &b.uses[i]; u.gain.value.sign() < 0 {
			loss := u.gain.value.neg()
			most.lowerTo(f.Registers[u.slot].value().sub(u.need.value.sub(loss)).quo(loss))
			f.spend(most.passes.words())
			if f.err != nil {
				return none
			}
		}
	}
	return most
}

// repeatChanging continues a loop whose passes differ, after done passes, for as long as
// its summary, the registers and the limit allow. It returns the passes run in all, and
// fails if the summary does not hold for the passes already done.
func (f *folder) repeatChanging(b *block, done num) (num, bool) {
	j := b.height
	var most bound
	for _, p := range b.provisos {
		f.whileNotNegative(&most, p)
	}
	for _, u := range b.uses {
		gained := u.gain.sum(j)
		start := f.Registers[u.slot].value().sub(gained.eval(done))
		slack := poly{value: start}.add(gained).sub(u.need)
		f.whileNotNegative(&most, slack)
		if u.exact {
			f.whileNotNegative(&most, slack.neg())
		}
	}
	if f.err != nil || !most.finite && f.provedEndless(b) {
		return num{}, false
	}
	if f.limited {
		taken := b.steps.sum(j)
		allowed := poly{value: f.left.value().add(taken.eval(done))}
		f.whileNotNegative(&most, allowed.sub(taken).sub(b.steps))
	}
	n := most.passes
	if n.cmp(done) < 0 || f.err != nil || !f.checkBits(b.steps.sum(j).bitsAt(n)) {
		return n, false
	}
	return n, f.advance(b, func(each poly) num { return each.sum(j).eval(n).sub(each.sum(j).eval(done)) })
}

// whileNotNegative lowers most to the first pass on which p is negative.
func (f *folder) whileNotNegative(most *bound, p poly) {
	if !p.canBeNegative() {
		return
	}
	if f.negativeAt(p, num{}) {
		most.lowerTo(num{})
	} else if signChanges := f.signChanges(p); len(signChanges) > 0 {
		most.lowerTo(signChanges[0])
	}
}

// advance applies b's gains and steps to the state; total sums one of them over the
// passes to run. If the run is cancelled meanwhile, it changes nothing and returns false.
func (f *folder) advance(b *block, total func(each poly) num) bool {
	steps := total(b.steps)
	f.gains = f.gains[:0]
	for i := range b.uses {
		f.spend(useCost + steps.words())
		if f.err != nil {
			return false
		}
		f.gains = append(f.gains, total(b.uses[i].gain))
	}
	for i, gain := range f.gains {
		f.Registers[b.uses[i].slot].add(gain)
	}
	f.Steps.add(steps)
	if f.limited {
		f.left.add(steps.neg())
	}
	f.earn(steps)
	return true
}

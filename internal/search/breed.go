package search

import "slices"

// breed tries a brood of one parent. The children share the cost of choosing
// it, and run much alike, which the CPU's branch predictor rewards.
func (is *island) breed() {
	chosen := &is.members[is.choose()]
	is.parent.genes = append(is.parent.genes[:0], chosen.genes...)
	is.parent.errors = append(is.parent.errors[:0], chosen.errors...)
	c := is.drawCase()
	is.breeder.Choose(is.parent.genes, oneOf(is.rand, is.members...).genes, c)
	is.makeBrood()
	if len(is.groups) > 1 && !is.traits.Joint {
		is.screen(c)
		return
	}
	for i, child := range is.brood {
		if !is.broodGoesOn() {
			is.tried -= len(is.brood) - i
			return
		}
		is.admit(child, &is.parent, false)
	}
}

// broodGoesOn is false also once a group has been added, on which the parent has no error yet.
func (is *island) broodGoesOn() bool {
	return is.fit == nil && len(is.groups) == len(is.parent.errors) && is.ctx.Err() == nil
}

// drawCase draws a case of the sample, mostly one that the parent fails.
func (is *island) drawCase() int {
	g := is.rand.Below(len(is.groups))
	for tries := 0; tries < 5 && is.parent.errors[g] == 0; tries++ {
		g = is.rand.Below(len(is.groups))
	}
	return oneOf(is.rand, is.groups[g]...)
}

// makeBrood makes children that this turn has not seen. Where few programs are left to try, it counts those that it fails to make.
func (is *island) makeBrood() {
	const attempts = 16
	is.brood, is.broodGenes = is.brood[:0], is.broodGenes[:0]
	for range min(is.traits.Brood, is.job.quota-is.tried) {
		is.tried++
		is.work += attempts
		for range attempts {
			if child := is.newChild(); is.seen.add(child) {
				start := len(is.broodGenes)
				is.broodGenes = append(is.broodGenes, child...)
				is.brood = append(is.brood, is.broodGenes[start:])
				break
			}
			is.work += 100
		}
	}
}

func (is *island) newChild() []uint32 {
	if is.job.selection == Random {
		return is.breeder.New()
	}
	return is.breeder.Child()
}

// screen runs the brood on one case, or one block of them, and grades only the children that
// do better there: in total, or on several cases. Of those that do just the same it grades a
// few, which is enough to drift across a plateau, where grading all would halve the rate.
func (is *island) screen(c int) {
	const severalCases = 3
	if is.traits.inBlocks() && !is.rand.OneIn(4) {
		c = is.smallestFailure() // whose block is the quickest to run
	}
	grade := is.sample.blockWith(c, max(1, is.traits.Block))
	is.parentBlock = append(is.parentBlock[:0], grade(is.parent.genes)...)
	parentTotal, n := sum(is.parentBlock), len(is.parentBlock)
	errors := grade(is.brood...)
	for i, child := range is.brood {
		own := errors[i*n:][:n]
		if sum(own) > parentTotal && wins(own, is.parentBlock) < severalCases {
			continue
		}
		same := slices.Equal(own, is.parentBlock)
		drifts := same && is.drifts(child)
		if (drifts || !same) && is.broodGoesOn() {
			is.admit(child, &is.parent, drifts)
		}
	}
}

// smallestFailure returns the first case of the sample that the parent fails.
func (is *island) smallestFailure() int {
	g := slices.IndexFunc(is.parent.errors, func(e uint32) bool { return e > 0 })
	return is.groups[max(0, g)][0]
}

// drifts decides whether to grade a child that has done just as its parent did in the screen.
func (is *island) drifts(child []uint32) bool {
	if is.traits.inBlocks() && len(child) < len(is.parent.genes) {
		return true
	}
	return is.rand.OneIn(4) && is.mayGrow(child, is.parent.genes)
}

// wins counts the places where a is lower than b.
func wins(a, b []uint32) (n int) {
	for i := range a {
		if a[i] < b[i] {
			n++
		}
	}
	return n
}

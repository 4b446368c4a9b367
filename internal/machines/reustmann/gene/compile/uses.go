package compile

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// uses is what a program does with its input, which decides how it is best kept.
type uses struct {
	layout  *gene.Layout
	columns int // up to the last that is used

	mentions  [gene.MaxColumns]int
	walks     [gene.MaxColumns]int     // mentions by an Each that goes forwards, and runs at most once
	fetchedBy [gene.MaxColumns]int     // loops over the column that need their item in a register
	summaries [gene.MaxColumns][3]bool // whether it needs the Sum, the Least and the Greatest
	fetched   bool                     // whether anything else needs an item in a register
}

func findUses(columns [][]gene.Node, layout *gene.Layout) *uses {
	u := &uses{layout: layout}
	for i, statements := range columns {
		runsTwice := layout.Outputs[i].Kind.IsCounted()
		u.fetched = u.fetched || runsTwice
		u.scan(statements, !runsTwice, false)
	}
	return u
}

func (u *uses) scan(nodes []gene.Node, runsOnce, isPrinted bool) {
	for _, n := range nodes {
		source, backwards := gene.SplitLoopArg(n.Arg)
		switch n.Op {
		case gene.Variable, gene.Set:
			u.mention(n.Arg - gene.FirstInput)
		case gene.Length, gene.Read:
			u.mention(n.Arg)
		case gene.Sum, gene.Least, gene.Greatest:
			u.mention(n.Arg)
			u.summaries[n.Arg][n.Op-gene.Sum] = true
			u.fetched = true
		case gene.At, gene.FromEnd, gene.Count, gene.Find:
			u.mention(n.Arg)
			u.fetched = u.fetched || !isPrinted || n.Op == gene.Count || n.Op == gene.Find
		case gene.EachText:
			u.mention(source)
			u.fetched = u.fetched || u.layout.Inputs[source] == gene.Text
		case gene.Each:
			u.noteEach(source, runsOnce && !backwards, needsItem(n.Body, 0))
		}
		u.scan(n.Operands, false, n.Op == gene.Print)
		u.scan(n.Body, runsOnce && n.Op == gene.If, false)
		u.scan(n.Else, runsOnce, false)
	}
}

func (u *uses) noteEach(source gene.Sequence, isWalk, fetches bool) {
	if source < 0 {
		u.fetched = u.fetched || fetches
		return
	}
	u.mention(source)
	if isWalk {
		u.walks[source]++
	}
	if fetches {
		u.fetchedBy[source]++
	}
}

func (u *uses) mention(column int) {
	if column >= 0 {
		u.mentions[column]++
		u.columns = max(u.columns, column+1)
	}
}

// streamed returns the last column that is used, if one loop can go through it while it is read. Otherwise it is −1.
func (u *uses) streamed() int {
	last := u.columns - 1
	if last >= 0 && u.mentions[last] == 1 && u.walks[last] == 1 {
		return last
	}
	return -1
}

// fetches reports whether an item that is kept ever has to be brought into a register.
func (u *uses) fetches(streamed int) bool {
	for column, loops := range u.fetchedBy {
		if loops > 0 && column != streamed {
			return true
		}
	}
	return u.fetched
}

// needsItem reports whether nodes do more with the item of the loop at a depth than print it.
func needsItem(nodes []gene.Node, depth int) bool {
	return slices.ContainsFunc(nodes, func(n gene.Node) bool {
		switch n.Op {
		case gene.Item:
			return n.Arg == depth
		case gene.Print:
			return n.Operands[0].Op != gene.Item && needsItem(n.Operands, depth)
		case gene.While:
			return needsItem(n.Operands, depth+1) || needsItem(n.Body, depth+1)
		case gene.Repeat, gene.Each, gene.EachText:
			return needsItem(n.Operands, depth) || needsItem(n.Body, depth+1)
		}
		return needsItem(n.Operands, depth) || needsItem(n.Body, depth) || needsItem(n.Else, depth)
	})
}

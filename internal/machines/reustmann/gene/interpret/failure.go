package interpret

import "github.com/tarpit/tarpit/internal/machines/reustmann/gene"

// A Failure says where a program first goes wrong on a case. The zero value says nothing.
type Failure struct {
	Found     bool
	Column    int
	Wanted    []int32 // the words of that column from the first that was not given
	Shortfall int32   // the first of those less the word that was given instead, or 0 if there was none

	InLoop bool  // whether a loop over a sequence was running
	Item   int32 // that the innermost such loop had reached
}

// A Tracer finds failures. It serves one goroutine.
type Tracer struct{ plain plain }

// NewTracer returns a Tracer for programs of a layout.
func NewTracer(layout *gene.Layout) *Tracer {
	return &Tracer{plain{layout: layout, measure: Measure{Missing: 1, Wrong: 1, GiveUp: 1}}}
}

// Trace runs a program on a case, up to its first mistake.
func (t *Tracer) Trace(genes []uint32, c *Case) Failure {
	p := &t.plain
	p.load(genes)
	p.start(c, partsOf(p.layout, c))
	pc := 0
	for column, output := range p.layout.Outputs {
		pc = p.runColumn(pc, c.Outputs[column], false)
		if p.finish(output.Kind) == 0 {
			continue
		}
		f := Failure{Found: true, Column: column, Wanted: p.wanted, Shortfall: p.shortfall}
		for _, l := range p.loops {
			if l.items != nil {
				f.InLoop, f.Item = true, l.item
			}
		}
		return f
	}
	return Failure{}
}

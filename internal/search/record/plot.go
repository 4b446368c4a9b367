package record

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/search"
)

// The layout of the picture, in pixels.
const (
	width, height = 720, 520
	left, right   = 72, 690
	panelHeight   = 160
)

// Plot draws the fitness curve of a search as SVG: the best program's error, and
// the cases that it passes, against the programs tried on a logarithmic axis.
func Plot(r search.Result) []byte {
	p := &plot{history: r.History, end: max(r.Evaluations, 1)}
	first := p.end
	if len(r.History) > 0 {
		first = max(r.History[0].Evaluations, 1)
	}
	p.low = math.Floor(math.Log10(float64(first)))
	p.high = max(math.Ceil(math.Log10(float64(p.end))), p.low+1)

	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#333">`+"\n", width, height)
	fmt.Fprintf(p, "<title>Fitness curve</title>\n"+`<rect width="%d" height="%d" fill="#fff"/>`+"\n", width, height)
	verdict := "Not solved"
	if r.Solved {
		verdict = "Solved"
	}
	p.text(left, 30, `font-size="16" font-weight="bold"`, fmt.Sprintf("%s after %s programs, with seed %d", verdict, number.GroupedUint64(r.Evaluations), r.Seed))
	var worst uint64
	for _, record := range r.History {
		worst = max(worst, record.Error)
	}
	p.panel(76, "Error of the best program", "#b4401f", worst, func(r search.Record) uint64 { return r.Error })
	p.panel(304, fmt.Sprintf("Cases that it passes, of %d", r.Sampled), "#1f6fb4", uint64(r.Sampled), func(r search.Record) uint64 { return uint64(r.Passed) })
	p.text((left+right)/2, height-14, `text-anchor="middle"`, "Programs tried")
	p.WriteString("</svg>\n")
	return p.Bytes()
}

type plot struct {
	bytes.Buffer
	history   []search.Record
	end       uint64
	low, high float64 // the powers of ten at the ends of the axis
}

func (p *plot) x(evaluations float64) float64 {
	return left + (right-left)*(math.Log10(max(evaluations, 1))-p.low)/(p.high-p.low)
}

func (p *plot) text(x, y float64, attributes, s string) {
	fmt.Fprintf(p, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, s)
}

func (p *plot) rule(x1, y1, x2, y2 float64) {
	fmt.Fprintf(p, `<path d="M%.1f %.1fL%.1f %.1f" stroke="#ddd"/>`+"\n", x1, y1, x2, y2)
}

// panel draws one value of the records, up to most, as steps.
func (p *plot) panel(top float64, title, colour string, most uint64, value func(search.Record) uint64) {
	step := tickStep(most)
	most = max(1, (most+step-1)/step) * step
	bottom := top + panelHeight
	y := func(v uint64) float64 { return bottom - panelHeight*float64(v)/float64(most) }

	p.text(left, top-12, `font-weight="bold"`, title)
	for v := uint64(0); v <= most; v += step {
		p.rule(left, y(v), right, y(v))
		p.text(left-8, y(v)+4, `text-anchor="end"`, abbreviated(v))
	}
	for power := p.low; power <= p.high; power++ {
		n := math.Pow10(int(power))
		p.rule(p.x(n), top, p.x(n), bottom)
		p.text(p.x(n), bottom+18, `text-anchor="middle"`, abbreviated(uint64(n)))
	}
	if len(p.history) == 0 {
		return
	}
	first, last := p.history[0], p.history[len(p.history)-1]
	fmt.Fprintf(p, `<path fill="none" stroke="%s" stroke-width="2" d="M%.1f %.1f`, colour, p.x(float64(first.Evaluations)), y(value(first)))
	for _, r := range p.history[1:] {
		fmt.Fprintf(p, "H%.1fV%.1f", p.x(float64(r.Evaluations)), y(value(r)))
	}
	fmt.Fprintf(p, `H%.1f"/>`+"\n"+`<circle cx="%.1[1]f" cy="%.1f" r="4" fill="%s"/>`+"\n", p.x(float64(p.end)), y(value(last)), colour)
}

// tickStep returns 1, 2 or 5 times a power of ten, of which at most five reach most.
func tickStep(most uint64) uint64 {
	for power := uint64(1); ; power *= 10 {
		for _, factor := range []uint64{1, 2, 5} {
			if (most+4)/5 <= factor*power {
				return factor * power
			}
		}
	}
}

// abbreviated writes a round number as 500, 2.5k or 1M.
func abbreviated(n uint64) string {
	value, suffix := float64(n), ""
	for _, next := range []string{"k", "M", "G", "T"} {
		if value < 1000 {
			break
		}
		value, suffix = value/1000, next
	}
	return strconv.FormatFloat(value, 'f', -1, 32) + suffix
}

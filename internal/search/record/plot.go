package record

import (
	"bytes"
	"fmt"
	"html"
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

// A Curve is the course of one search.
type Curve struct {
	History     []search.Record
	Evaluations uint64 // at its end
	Sampled     int    // the number of cases that History is about
}

// CurveOf returns what a plot needs of a result.
func CurveOf(r search.Result) Curve { return Curve{r.History, r.Evaluations, r.Sampled} }

// Plot draws the fitness curve of a search as SVG: the best program's error, and
// the cases that it passes, against the programs tried on a logarithmic axis.
func Plot(r search.Result) []byte {
	verdict := "Not solved"
	if r.Solved {
		verdict = "Solved"
	}
	return PlotAll(fmt.Sprintf("%s after %s programs, with seed %d", verdict, number.GroupedUint64(r.Evaluations), r.Seed), []Curve{CurveOf(r)})
}

// PlotAll is Plot for any number of searches, on the same axes.
func PlotAll(heading string, curves []Curve) []byte {
	var worst uint64
	first, end, sampled := uint64(math.MaxUint64), uint64(1), 0
	for _, c := range curves {
		end = max(end, c.Evaluations)
		sampled = max(sampled, c.Sampled)
		for _, record := range c.History {
			first = min(first, max(record.Evaluations, 1))
			worst = max(worst, record.Error)
		}
	}
	p := &plot{curves: curves}
	p.low = math.Floor(math.Log10(float64(min(first, end))))
	p.high = max(math.Ceil(math.Log10(float64(end))), p.low+1)

	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#333">`+"\n", width, height)
	fmt.Fprintf(p, "<title>Fitness curve</title>\n"+`<rect width="%d" height="%d" fill="#fff"/>`+"\n", width, height)
	p.text(left, 30, `font-size="16" font-weight="bold"`, html.EscapeString(heading))
	p.panel(76, "Error of the best program", "#b4401f", worst, func(r search.Record) uint64 { return r.Error })
	p.panel(304, fmt.Sprintf("Cases that it passes, of %d", sampled), "#1f6fb4", uint64(sampled), func(r search.Record) uint64 { return uint64(r.Passed) })
	p.text((left+right)/2, height-14, `text-anchor="middle"`, "Programs tried")
	p.WriteString("</svg>\n")
	return p.Bytes()
}

type plot struct {
	bytes.Buffer
	curves    []Curve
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
	for _, c := range p.curves {
		p.steps(c, colour, func(r search.Record) float64 { return y(value(r)) })
	}
}

// steps draws a curve with a dot at its end. Many curves are faint, so that it shows where they lie together.
func (p *plot) steps(c Curve, colour string, y func(search.Record) float64) {
	if len(c.History) == 0 {
		return
	}
	opacity := max(0.15, 1/math.Cbrt(float64(len(p.curves))))
	first, last := c.History[0], c.History[len(c.History)-1]
	fmt.Fprintf(p, `<path fill="none" stroke="%s" stroke-width="2" opacity="%.2f" d="M%.1f %.1f`, colour, opacity, p.x(float64(first.Evaluations)), y(first))
	for _, r := range c.History[1:] {
		fmt.Fprintf(p, "H%.1fV%.1f", p.x(float64(r.Evaluations)), y(r))
	}
	end := p.x(float64(c.Evaluations))
	fmt.Fprintf(p, `H%.1f"/>`+"\n", end)
	fmt.Fprintf(p, `<circle cx="%.1f" cy="%.1f" r="4" fill="%s" opacity="%.2f"/>`+"\n", end, y(last), colour, opacity)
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

package feedback

import (
	"cmp"
	"html/template"
	"path"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/graph"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/machine"
)

// A page is what page.html shows. Its text is printable.
type page struct {
	Name, ID, File string
	Passed, Total  int
	Status         mark.Status
	Size           int
	Steps          string
	Error, Failure string
	Notes          []string
	Link           string // empty if the program is too long for one

	Lines      []line
	MoreLines  int
	Graph      template.HTML
	Cases      []caseRow
	MoreCases  int
	HasProgram bool
}

// A line of the source is shown with the messages about it, and so needs no number.
type line struct {
	Text     string
	Messages []machine.Diagnostic
}

type caseRow struct {
	Number                      int
	Name, Given, Wanted, Reason string
}

func newPage(s mark.Score, all []cases.Case, playground string) page {
	all = s.CasesOr(all)
	p := page{
		Name: text.Printable(cmp.Or(s.Name, s.Program)), ID: text.Printable(s.StudentID), File: text.Printable(path.Base(s.Program)),
		Passed: s.Passed, Total: s.Total, Status: s.Status, Size: s.Size, Steps: number.Count(s.Steps, "step"),
		Error: s.Error, HasProgram: s.Detail.Program != nil,
	}
	for _, note := range s.Notes {
		p.Notes = append(p.Notes, text.Printable(note))
	}
	if s.Failure != nil {
		p.Failure = s.Failure.Message
	}
	source, _ := text.Decode(s.Detail.Source)
	p.addLines(source, s.Detail.Diagnostics)
	if fragment, err := link.Write(project(s, source, all[0])); err == nil && source != "" && s.Detail.Options.Machine != "" {
		p.Link = playground + "#" + fragment
	}
	if p.HasProgram {
		const mostDrawn = 250 // instructions; the layout of more is slow, and no help
		if s.Size <= mostDrawn {
			svg, _ := graph.Draw(s.Detail.Program, graph.SVG, "The flow graph") // a page can do without
			p.Graph = template.HTML(svg)
		}
		p.addCases(s.Detail, all)
	}
	return p
}

// project returns the program with the input of its failure, or else that of another case.
func project(s mark.Score, source string, c cases.Case) link.Project {
	if s.Failure != nil {
		c = s.Failure.Tried
	}
	if c.Types != nil && s.Detail.Program != nil && !strings.Contains(strings.ToLower(source), ".types") {
		typed, _, _ := s.Detail.Program.Format("long") // the playground has no field for types
		source = string(typed)
	}
	opts := s.Detail.Options
	return link.Project{Machine: opts.Machine, Name: "Marked work", Source: source, Sizes: opts.Numbers}.WithCase(c)
}

func (p *page) addLines(source string, messages machine.Diagnostics) {
	const mostLines, widest = 1000, 400
	for number, content := range text.Lines(source) {
		if number > mostLines {
			p.MoreLines++
			continue
		}
		p.Lines = append(p.Lines, line{Text: text.Tame(strings.ReplaceAll(content, "\t", "  "), widest)})
	}
	for _, message := range messages {
		const mostOnLine = 3
		at := max(message.Line, 1) - 1
		if at < len(p.Lines) && len(p.Lines[at].Messages) < mostOnLine {
			message.Message = text.Printable(message.Message)
			p.Lines[at].Messages = append(p.Lines[at].Messages, message)
		}
	}
}

func (p *page) addCases(detail mark.Detail, all []cases.Case) {
	for i, result := range detail.Results {
		p.Cases = append(p.Cases, caseRow{i + 1, text.Printable(all[i].Name), result.Given, result.Wanted, result.Reason})
	}
	p.MoreCases = len(all) - len(p.Cases)
}

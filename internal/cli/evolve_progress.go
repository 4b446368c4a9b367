package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/search"
)

// An evolveProgress keeps a few lines about a search up to date on a terminal. It is safe for concurrent use.
type evolveProgress struct {
	w    io.Writer
	live bool // whether lines can be drawn on w and erased again

	mu      sync.Mutex
	resumed uint64 // evaluations before this run
	drawn   time.Time
	lines   int
	runs    *runsProgress // nil without --runs

	// more, if set before the search starts, returns further lines to show.
	more func() []string
}

// runsProgress says how far a series of runs has come.
type runsProgress struct {
	firstSeed            uint64
	count, ended, solved int
}

// newEvolveProgress takes the value of --log, since a log on the same terminal would be erased with the lines.
func (a *app) newEvolveProgress(log string) *evolveProgress {
	logShows := leadsTo(log, a.stderr) || log == standardOutput && report.IsTerminal(a.stdout)
	return &evolveProgress{w: a.stderr, live: !logShows && report.EnableEscapes(a.stderr)}
}

// begin prints the seed, on a terminal or not, so that even a run that is killed can be repeated.
func (p *evolveProgress) begin(s *search.Search) {
	p.resumed = s.Evaluations()
	if p.resumed > 0 {
		p.note(fmt.Sprintf("Resuming with seed %d, after %s programs.", s.Seed(), number.GroupedUint64(p.resumed)))
	} else {
		p.note(fmt.Sprintf("Searching with seed %d.", s.Seed()))
	}
}

// beginRuns is begin for so many runs.
func (p *evolveProgress) beginRuns(series *search.Series, count int) {
	first := series.First().Seed()
	verb := "Searching"
	if series.Resumes() {
		verb = "Resuming"
	}
	p.runs = &runsProgress{firstSeed: first, count: count}
	if count == 1 {
		p.note(fmt.Sprintf("%s with seed %d.", verb, first))
	} else {
		p.note(fmt.Sprintf("%s with seeds %d to %d.", verb, first, first+uint64(count-1)))
	}
}

// endRun counts a run, and takes the lines off the screen for show to print it.
func (p *evolveProgress) endRun(solved int, show func() error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.runs.ended++
	p.runs.solved = solved
	io.WriteString(p.w, p.erase())
	return show()
}

// note prints a line that stays.
func (p *evolveProgress) note(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	fmt.Fprintln(p.w, p.erase()+line)
}

func (p *evolveProgress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	io.WriteString(p.w, p.erase())
}

// erase returns what takes the lines off the screen.
func (p *evolveProgress) erase() string {
	n := p.lines
	p.lines = 0
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("\r\x1b[%dA\x1b[J", n)
}

func (p *evolveProgress) update(g search.Generation) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.live || time.Since(p.drawn) < 100*time.Millisecond {
		return
	}
	if p.runs != nil && g.Seed != p.runs.firstSeed+uint64(p.runs.ended) {
		return // of the runs that go on at once, only the earliest is shown
	}
	lines := []string{
		p.headline(g),
		fmt.Sprintf("passes  %d of %d, with an error of %s", g.Passed, g.Total, number.GroupedUint64(g.Error)),
		"best    " + g.Best.Brief,
	}
	if g.Solved {
		lines = append(lines, "Found a solution; looking for a simpler or more general one.")
	} else {
		lines = append(lines, trialLines(g.Example)...)
	}
	if p.more != nil {
		lines = append(lines, p.more()...)
	}
	columns := report.Columns(p.w)
	if columns < 2 {
		columns = 80
	}
	for i, line := range lines {
		lines[i] = clipColumns(line, columns-1)
	}
	fmt.Fprintln(p.w, p.erase()+strings.Join(lines, "\n"))
	p.lines = len(lines)
	p.drawn = time.Now()
}

func (p *evolveProgress) headline(g search.Generation) string {
	spent := fmt.Sprintf("%.1f s   %s programs", g.Elapsed.Seconds(), number.GroupedUint64(g.Evaluations))
	if p.runs != nil {
		return fmt.Sprintf("run %d of %d   %d solved so far   %s", p.runs.ended+1, p.runs.count, p.runs.solved, spent)
	}
	rate := float64(g.Evaluations-p.resumed) / max(g.Elapsed.Seconds(), 1e-3)
	return fmt.Sprintf("%s   %s a second", spent, number.GroupedUint64(uint64(rate)))
}

// clipColumns shortens a line so that it does not wrap, which would spoil the count of lines to erase.
func clipColumns(line string, columns int) string {
	if report.Width(line) <= columns {
		return line
	}
	runes := []rune(line)
	runes = runes[:min(len(runes), columns)]
	for report.Width(string(runes)) >= columns {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

// trialLines shows a run beside what was wanted of it.
func trialLines(t search.Trial) []string {
	lines := []string{"input   " + t.Given().String(), "wanted  " + t.Wanted().String(), "got     " + t.Brief()}
	if !t.HasInput() {
		return lines[1:]
	}
	return lines
}

package mark

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/number"
	"github.com/tarpit/tarpit/internal/report"
	"github.com/tarpit/tarpit/internal/text"
)

// WriteTable writes a row for each score, and a line that sums them up.
func WriteTable(w io.Writer, scores []Score) error {
	const widestName = 60 // a longer one pushes only its own row out of line
	style := report.StyleFor(w)
	rows := [][5]string{{"program", "score", "steps", "size", ""}}
	for _, s := range scores {
		if rows = append(rows, s.row(style)); s.Status != Passed {
			rows[0][4] = "first failure"
		}
	}
	var widths [4]int
	for _, row := range rows {
		for i := range widths {
			widths[i] = max(widths[i], min(report.Width(row[i]), widestName))
		}
	}
	out := bufio.NewWriter(w)
	for i, row := range rows {
		line := report.PadRight(row[0], widths[0])
		for j := 1; j < len(widths); j++ {
			line += "  " + report.PadLeft(row[j], widths[j])
		}
		if line = strings.TrimRight(line+"  "+row[4], " "); i == 0 {
			line = style.Bold(line)
		}
		fmt.Fprintln(out, line)
	}
	fmt.Fprintf(out, "\n%s\n", summary(scores))
	return out.Flush()
}

func (s Score) row(style report.Style) [5]string {
	colour := style.Red
	if s.Status == Passed {
		colour = style.Green
	} else if s.Status == Interrupted {
		colour = style.Yellow
	}
	row := [5]string{text.Printable(s.Program), colour(fmt.Sprintf("%d/%d", s.Passed, s.Total)), "-", "-", s.remark()}
	if len(s.passes) > 0 {
		row[2], row[3] = number.Grouped(s.Steps), strconv.Itoa(s.Size)
	}
	return row
}

func summary(scores []Score) string {
	count := map[Status]int{}
	for _, s := range scores {
		count[s.Status]++
	}
	line := fmt.Sprintf("%d of %s passed every case.", count[Passed], text.Count(len(scores), "program"))
	if n := count[Interrupted]; n > 0 {
		line += fmt.Sprintf(" Interrupted, with %s not fully marked.", text.Count(n, "program"))
	}
	return line
}

package mark

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
)

// WriteTable writes a row for each score, and a line that sums them up.
// Unless columns is 0, first failures are wrapped to fit a terminal so wide.
func WriteTable(w io.Writer, scores []Score, columns int) error {
	const widestName = 60 // a longer one pushes only its own row out of line
	style := report.StyleFor(w)
	rows := [][5]string{{"program", "score", "steps", "size", ""}}
	for _, s := range scores {
		rows = append(rows, s.row(style))
		if s.Status != Passed {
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
		if i == 0 {
			fmt.Fprintln(out, style.Bold(strings.TrimRight(line+"  "+row[4], " ")))
		} else {
			fmt.Fprintln(out, withRemark(line, row[4], columns))
		}
	}
	fmt.Fprintf(out, "\n%s\n", summary(scores))
	return out.Flush()
}

// withRemark ends a row with its remark, which is wrapped in its own column, or
// under the row if that column would be too narrow to read.
func withRemark(row, remark string, columns int) string {
	const narrowest, under = 24, 4
	indent := report.Width(row) + 2
	switch {
	case remark == "":
		return row
	case columns == 0 || indent+report.Width(remark) <= columns:
		return row + "  " + remark
	case columns-indent < narrowest:
		indent = under
		row += "\n" + strings.Repeat(" ", indent)
	default:
		row += "  "
	}
	return row + strings.Join(report.Wrap(remark, columns-indent), "\n"+strings.Repeat(" ", indent))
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

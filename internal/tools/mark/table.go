package mark

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
)

// widestName is the most columns that a name is given. A longer one pushes only its own row out of line.
const widestName = 60

// A tableRow is some cells that are aligned, and a remark that is wrapped.
type tableRow struct {
	names   []string // aligned to the left
	figures []string // aligned to the right
	remark  string
}

// WriteTable writes a row for each score, and sums them up.
// Unless columns is 0, first failures are wrapped to fit a terminal so wide.
func WriteTable(w io.Writer, scores []Score, columns int) error {
	style := report.StyleFor(w)
	header := tableRow{names: []string{"program"}, figures: []string{"score", "steps", "size"}}
	if byStudent(scores) {
		header.names = []string{"student"}
	}
	if slices.ContainsFunc(scores, func(s Score) bool { return s.StudentID != "" }) {
		header.names = append(header.names, "id")
	}
	if slices.ContainsFunc(scores, func(s Score) bool { return s.Status != Passed }) {
		header.remark = "first failure"
	}
	rows := []tableRow{header}
	for _, s := range scores {
		row := s.row(style)
		row.names = row.names[:len(header.names)]
		rows = append(rows, row)
	}
	out := bufio.NewWriter(w)
	for i, line := range align(rows) {
		if i == 0 {
			fmt.Fprintln(out, style.Bold(strings.TrimRight(line+"  "+header.remark, " ")))
		} else {
			fmt.Fprintln(out, withRemark(line, rows[i].remark, columns))
		}
	}
	fmt.Fprintf(out, "\n%s\n", headline(scores))
	if byStudent(scores) {
		Summarise(scores).write(out, style, columns)
	}
	return out.Flush()
}

// align returns each row without its remark.
func align(rows []tableRow) []string {
	widths := make([]int, len(rows[0].names)+len(rows[0].figures))
	for _, row := range rows {
		for i, cell := range slices.Concat(row.names, row.figures) {
			widths[i] = max(widths[i], min(report.Width(cell), widestName))
		}
	}
	var lines []string
	for _, row := range rows {
		var cells []string
		for _, name := range row.names {
			cells = append(cells, report.PadRight(name, widths[len(cells)]))
		}
		for _, figure := range row.figures {
			cells = append(cells, report.PadLeft(figure, widths[len(cells)]))
		}
		lines = append(lines, strings.Join(cells, "  "))
	}
	return lines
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

func (s Score) row(style report.Style) tableRow {
	colour := style.Red
	if s.Status == Passed {
		colour = style.Green
	} else if s.Status == Interrupted {
		colour = style.Yellow
	}
	row := tableRow{
		names:   []string{text.Printable(s.Program), text.Tame(s.StudentID, widestName)},
		figures: []string{colour(fmt.Sprintf("%d/%d", s.Passed, s.Total)), "-", "-"},
		remark:  s.remark(),
	}
	if s.Student != "" {
		row.names[0] = text.Tame(s.Student, widestName)
	}
	if s.StudentID != "" {
		row.names[0] = text.Tame(s.Name, widestName)
	}
	if len(s.passes) > 0 {
		row.figures[1] = number.Grouped(s.Steps)
		row.figures[2] = strconv.Itoa(s.Size)
	}
	if s.Late {
		s.Notes = slices.Concat([]string{"late"}, s.Notes)
	}
	if len(s.Notes) > 0 {
		row.remark = strings.TrimSpace(row.remark + " [" + s.notes() + "]")
	}
	return row
}

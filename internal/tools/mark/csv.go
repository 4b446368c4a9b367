package mark

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/text"
)

// WriteCSV writes a row for each score, such that a spreadsheet takes no text
// for a formula and no score for a date.
func WriteCSV(w io.Writer, scores []Score) error {
	header := []string{"program", "passed", "total", "percent", "steps", "size", "status", "remark"}
	if byStudent(scores) {
		header = slices.Concat([]string{"student", "id"}, header, []string{"late", "notes"})
	}
	rows := [][]string{header}
	for _, s := range scores {
		rows = append(rows, s.csvRow())
	}
	var table bytes.Buffer
	if err := csv.NewWriter(&table).WriteAll(rows); err != nil {
		return err
	}
	data := table.Bytes()
	if bytes.ContainsFunc(data, func(r rune) bool { return r > unicode.MaxASCII }) {
		data = append([]byte("\uFEFF"), data...) // or Excel takes UTF-8 for a code page
	}
	_, err := w.Write(data)
	return err
}

func (s Score) csvRow() []string {
	steps, size, late := "", "", ""
	if len(s.passes) > 0 {
		steps = s.Steps.String()
		size = strconv.Itoa(s.Size)
	}
	row := []string{
		escapeFormulas(s.Program), strconv.Itoa(s.Passed), strconv.Itoa(s.Total), strconv.Itoa(100 * s.Passed / s.Total),
		steps, size, string(s.Status), escapeFormulas(s.remark()),
	}
	if s.Student == "" {
		return row
	}
	if s.Late {
		late = "late"
	}
	return slices.Concat([]string{escapeFormulas(s.Name), escapeFormulas(s.StudentID)}, row, []string{late, escapeFormulas(s.notes())})
}

// escapeFormulas puts an apostrophe before text that could start a formula: at the start,
// and after each semicolon, where a spreadsheet in many countries starts a new cell.
func escapeFormulas(s string) string {
	parts := strings.Split(text.Printable(s), ";")
	for i, part := range parts {
		rest := strings.TrimLeftFunc(part, func(r rune) bool { return text.IsSpace(r) || r == '"' })
		if strings.IndexAny(rest, "=+-@＝＋－＠") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

package cases

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A table reads cases from CSV or TSV.
type table struct {
	*collector
	rows    rowScanner
	header  []cell
	columns []field
	width   int  // the cells that a row needs: up to the last input or output
	padded  bool // the header has spaces around its cells, so spaces around the other cells are not data

	row typedRow // reused for each case

	warnedOfUnheaded, warnedOfList bool
}

func readTable(c *collector, src string) {
	start := machine.Position{Line: 1, Column: 1}
	headerLine, separator := findHeader(src)
	if headerLine == 0 {
		if strings.TrimFunc(src, text.IsSpace) != "" {
			c.errorf(start, "this is neither JSON nor a table with a header; in the first row, %s", headerHint)
		}
		return
	}
	t := &table{collector: c, rows: rowScanner{rest: src, at: start, separator: separator}}
	t.skipTitles(headerLine)
	header, _ := t.rows.row()
	t.readHeader(header)
	if t.errors > 0 {
		return
	}
	var last []cell
	for t.rows.rest != "" && !t.stopped {
		cells, problem := t.rows.row()
		if problem != "" {
			t.giveUp(t.rows.at, "%s", problem)
		} else if !t.skips(cells) {
			t.readRow(cells)
			last = cells
		}
	}
	t.warnOfTotal(last)
}

// isTyped reports whether the rows are being read with types.
func (t *table) isTyped() bool { return t.typed != nil && t.kind == Bytes }

// warnOfTotal warns if the last row looks like the sums that a spreadsheet puts under a table.
func (t *table) warnOfTotal(last []cell) {
	first := slices.IndexFunc(last, func(c cell) bool { return c.trimmed() != "" })
	if first < 0 {
		return
	}
	word, _, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(last[first].trimmed()), "grand "), " ")
	if word = normalize(word); word == "total" || word == "totals" {
		t.report(machine.Warning, last[first].at, "this last row looks like a total, but is read as a case; if it is none, delete it")
	}
}

// skips reports whether a row is empty, a comment, or the header once more.
// Without types, a case with an empty input and output must be quoted, or it counts as an empty row.
func (t *table) skips(cells []cell) bool {
	if slices.EqualFunc(cells, t.header, func(a, b cell) bool { return a.text == b.text }) {
		t.report(machine.Note, cells[0].at, "this line is skipped, since it repeats the header")
		return true
	}
	if strings.HasPrefix(cells[0].text, "#") && len(cells) < t.width {
		if len(cells) > 1 {
			t.noteOnce(cells[0].at, "rows that start with # and lack a cell are skipped as comments")
		}
		return true
	}
	if strings.HasPrefix(cells[0].text, "#") && t.kind == Bytes && t.width > 1 {
		t.noteOnce(cells[0].at, "a row that starts with # is a case, and no comment, when it has a cell for each column")
	}
	isWhole := t.kind == Bytes && len(cells) >= t.width
	hasData := slices.ContainsFunc(cells, func(c cell) bool {
		return c.trimmed() != "" || isWhole && (c.quoted || c.text != "" && !t.padded)
	})
	switch {
	case hasData:
		return false
	case !isWhole || len(cells) == 1:
		return true
	case t.isTyped():
		return false
	}
	t.noteOnce(cells[0].at, `rows of empty cells are skipped; to make one a case, write "","" or add --types`)
	return true
}

func (t *table) readRow(cells []cell) {
	one := Case{At: cells[0].at, Row: cells[0].row}
	errorsBefore := t.errors
	if len(cells) < t.width {
		t.errorf(one.At, "this row has %s, but the header asks for %d, with %s between them",
			text.Count(len(cells), "cell"), t.width, text.Quote(t.rows.separator))
		return
	}
	for i, c := range cells {
		switch {
		case i >= len(t.header) || t.header[i].trimmed() == "":
			t.readUnheaded(i, c)
		case t.columns[i].role == name:
			one.Name = c.trimmed()
		case t.columns[i].kind == Registers:
			t.readRegister(&one, t.columns[i], c)
		case t.columns[i].kind != "" && t.isTyped():
			t.row.set(t.columns[i], t.unpadded(c))
		case t.columns[i].role == input:
			one.Input = t.bytes(input, c)
		case t.columns[i].role == output:
			one.Output = t.bytes(output, c)
		}
	}
	if t.isTyped() {
		t.typed.take(t.collector, one, &t.row)
		return
	}
	if t.errors == errorsBefore && t.kind == Registers && len(one.Wanted) == 0 {
		t.errorf(one.At, "this row has no wanted result; write 0 for an empty register")
	}
	t.add(one)
}

// readUnheaded deals with a cell under no header. It may be half of a cell that was cut at a separator.
func (t *table) readUnheaded(column int, c cell) {
	switch {
	case c.trimmed() == "":
	case column >= len(t.header) || column >= t.width && text.IsDigits(c.trimmed()):
		t.errorf(c.at, "this cell has no header; put a cell that holds %s between quotes, and write numbers as plain digits",
			text.Quote(t.rows.separator))
	case !t.warnedOfUnheaded:
		t.warnedOfUnheaded = true
		t.report(machine.Warning, c.at, "cells under no header are ignored")
	}
}

func (t *table) readRegister(one *Case, f field, c cell) {
	switch empty := c.trimmed() == ""; {
	case empty && f.role == output:
		t.report(machine.Warning, c.at, "this cell is empty, so register %d is not checked in this case", f.number)
	case empty:
	case f.role == input:
		one.Given = append(one.Given, Register{f.number, t.value(c.at, c.text)})
	default:
		one.Wanted = append(one.Wanted, Register{f.number, t.value(c.at, c.text)})
	}
}

func (t *table) unpadded(c cell) cell {
	if t.padded && !c.quoted {
		c.text = c.trimmed()
	}
	return c
}

func (t *table) bytes(side role, c cell) []byte {
	c = t.unpadded(c)
	t.lookout.see(side, c)
	if strings.Contains(c.text, `\n`) {
		t.noteOnce(c.at, `\n is read as two characters; for a line feed, break the line within quotes, or add --types`)
	}
	var list []uint8
	if !t.warnedOfList && strings.HasPrefix(c.text, "[") && json.Unmarshal([]byte(c.text), &list) == nil && len(list) > 0 {
		t.warnedOfList = true
		t.report(machine.Warning, c.at, "a cell is read as text, brackets and digits too; lists need --types, or as bytes a JSON file")
	}
	return []byte(c.text)
}

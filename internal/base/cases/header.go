package cases

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// maxHeaderLines is how many lines that are not empty are searched for the header.
const maxHeaderLines = 30

const headerHint = `name the columns "input" and "output", or for registers "in1", "in2", "out3" and so on`

// findHeader returns the line of the header and the table's separator: the pair
// that gives the most columns of inputs and outputs. The line is 0 if none does.
func findHeader(src string) (line int, separator string) {
	separators := []string{",", ";", "\t"}
	var best, tried int
	for number, content := range text.Lines(src) {
		if declared, ok := declaredSeparator(content); ok && tried == 0 {
			separators = []string{declared}
		}
		if isEmptyLine(content) {
			continue
		}
		for _, candidate := range separators {
			cells, _ := (&rowScanner{rest: content, separator: candidate}).row()
			if score := headerScore(cells); score > best {
				line, separator, best = number, candidate, score
			}
		}
		tried++
		if tried == maxHeaderLines {
			break
		}
	}
	return line, separator
}

// headerScore counts the cells that name an input or output. A misspelt name counts for less.
func headerScore(cells []cell) int {
	score := 0
	for _, c := range cells {
		switch f := fieldOf(c.text); {
		case f.kind == Registers:
			score += 4 // beats a row above it that groups the columns under "Input" and "Output"
		case f.kind != "":
			score += 3
		case f.role == unknown && !text.IsDigits(normalize(c.text)) && misspelt(c.text) != "":
			score++
		}
	}
	return score
}

// declaredSeparator reads the line "sep=;" by which spreadsheets name a separator.
func declaredSeparator(line string) (string, bool) {
	line = strings.Trim(line, `" `)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || line[4] >= 0x80 || line[4] == '"' || !isEmptyLine(line[5:]) {
		return "", false
	}
	return line[4:5], true
}

func isEmptyLine(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return !text.IsSpace(r) && !strings.ContainsRune(`,;"`, r) })
}

// skipTitles moves past the lines above the header, with a note for each that holds something.
func (t *table) skipTitles(headerLine int) {
	for t.rows.at.Line < headerLine {
		at := t.rows.at
		line := strings.TrimSuffix(t.rows.take(strings.IndexByte(t.rows.rest, '\n')+1), "\n")
		switch _, declares := declaredSeparator(line); {
		case declares || isEmptyLine(line) || strings.HasPrefix(line, "#"):
		case strings.Contains(line, t.rows.separator) && strings.Trim(line, "0123456789 "+t.rows.separator) == "":
			t.errorf(at, "this looks like a case, but stands above the header on line %d", headerLine)
		default:
			t.report(machine.Note, at, "this line is skipped as a title")
		}
	}
}

// readHeader gives each column its meaning, and the file its kind.
func (t *table) readHeader(cells []cell) {
	t.header = cells
	seen := map[field]bool{}
	for i, c := range cells {
		f := fieldOf(c.text)
		t.columns = append(t.columns, f)
		t.padded = t.padded || !c.quoted && c.text != c.trimmed()
		if f.kind == "" {
			continue
		}
		kind := f.kind
		if kind == Values {
			kind = Bytes
		}
		if t.kind == "" {
			t.kind = kind
		}
		t.lookout.seeHeader(c.text)
		t.width = i + 1
		if seen[f] {
			t.errorf(c.at, "an earlier column already means %s", text.Quote(c.trimmed()))
		} else if kind != t.kind {
			t.errorf(c.at, "%s is a column of %s, but an earlier one is of %s; %s", text.Quote(c.trimmed()), kind, t.kind, headerHint)
		}
		seen[f] = true
	}
	t.checkUnknownColumns()
	if t.errors == 0 && !t.has(output) {
		t.errorf(cells[0].at, "no column holds the wanted result; %s", headerHint)
	}
	if t.errors == 0 && t.kind == Bytes {
		t.prepareTypes(seen)
	}
}

// prepareTypes checks that the inputs and outputs are numbered without a gap, and makes room for a typed row.
func (t *table) prepareTypes(seen map[field]bool) {
	for i, f := range t.columns {
		if f.kind == "" {
			continue
		}
		t.row.set(f, cell{})
		if f.kind == Values && !seen[numbered(f.role, f.number-1)] {
			t.errorf(t.header[i].at, `there is no column %s before %s; number the inputs and the outputs each from 1, or for registers write "in1", "in2", "out3" and so on`,
				columnName(f.role, int(f.number-1)), text.Quote(t.header[i].trimmed()))
		}
	}
	switch {
	case t.errors > 0:
	case t.typed != nil:
		t.typed.begin(t.collector, t.header[0].at, len(t.row.inputs), len(t.row.outputs))
	case len(t.row.inputs) > 1 || len(t.row.outputs) > 1:
		t.stopForTypes()
	}
}

func (t *table) has(wanted role) bool {
	return slices.ContainsFunc(t.columns, func(f field) bool { return f.role == wanted })
}

func (t *table) checkUnknownColumns() {
	complete := t.has(input) && t.has(output)
	for i, c := range t.header {
		if t.columns[i].role != unknown || c.trimmed() == "" {
			continue
		}
		quoted := text.Quote(c.trimmed())
		if meant := misspelt(c.text); meant != "" {
			t.errorf(c.at, "the column %s is not known; did you mean %s?", quoted, meant)
		} else if !complete {
			t.errorf(c.at, "the column %s is not known; %s", quoted, headerHint)
		} else {
			t.report(machine.Warning, c.at, "the column %s is ignored", quoted)
		}
	}
}

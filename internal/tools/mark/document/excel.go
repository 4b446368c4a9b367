package document

import (
	"cmp"
	"encoding/xml"
	"errors"
	"strings"
)

// Excel returns the rows on the first sheet of an .xlsx file. A date is its number of days since 1900.
func Excel(parts Parts) ([][]string, error) {
	const mostColumns, mostBytes = 256, 64 << 20
	shared, err := sharedStrings(parts)
	if err != nil {
		return nil, err
	}
	var rows [][]string
	var row []string
	var cell xml.StartElement
	var value strings.Builder
	size := 0 // cells may repeat one long string, so this can far exceed the size of the file
	sheet := xmlVisitor{
		start: func(e xml.StartElement) {
			if e.Name.Local == "c" {
				cell = e.Copy()
				value.Reset()
			}
		},
		text: func(parent, text string) {
			if parent == "v" || parent == "t" {
				value.WriteString(text)
			}
		},
		end: func(name string) {
			switch {
			case name == "row":
				rows = append(rows, row)
				row = nil
			case name == "c" && value.Len() > 0 && size <= mostBytes:
				content := value.String()
				if i := numberOr(content, -1); attribute(cell, "t") == "s" && i >= 0 && i < len(shared) {
					content = shared[i]
				}
				gap := max(min(columnOf(attribute(cell, "r")), mostColumns)-len(row), 0)
				row = append(row, make([]string, gap)...)
				row = append(row, content)
				size += len(content) + 16*gap
			}
		},
	}
	err = sheet.visit(parts, "xl/worksheets/sheet1.xml")
	if size > mostBytes {
		err = cmp.Or(err, errors.New("the sheet holds more than the limit of 64 MiB"))
	}
	return rows, err
}

func sharedStrings(parts Parts) ([]string, error) {
	var all []string
	var one strings.Builder
	err := xmlVisitor{
		skip: []string{"rPh"}, // how the text is pronounced
		text: func(parent, text string) {
			if parent == "t" {
				one.WriteString(text)
			}
		},
		end: func(name string) {
			if name == "si" {
				all = append(all, one.String())
				one.Reset()
			}
		},
	}.visit(parts, "xl/sharedStrings.xml")
	return all, err
}

// columnOf returns the column of a cell such as "AB7", counted from 0.
func columnOf(reference string) int {
	column := 0
	for _, letter := range strings.TrimRight(reference, "0123456789") {
		column = 26*column + int(letter-'A') + 1
	}
	return column - 1
}

// Package document takes the text out of what word processors, spreadsheets and web forms save.
package document

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

// A Document is text with no formatting. A row of a table is one line, with tabs between its cells.
type Document struct {
	Lines []Line
	Links []string // the targets of its hyperlinks
}

// A Line is a paragraph, or the part of one up to a line break.
type Line struct {
	Number string // what an automatic list puts before it, such as "3."
	Text   string
}

// Text returns the lines, with or without the numbers of automatic lists.
// It undoes the quotes, dashes and spaces that editors put in as one types.
func (d Document) Text(numbered bool) string {
	var all strings.Builder
	for _, line := range d.Lines {
		if numbered && line.Number != "" {
			all.WriteString(line.Number + " ")
		}
		all.WriteString(line.Text + "\n")
	}
	return strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'", "–", "-", "\u00a0", " ", "\u00ad", "").Replace(all.String())
}

// Parts returns a file from inside an office document, or nil if there is none of that name.
type Parts func(name string) ([]byte, error)

// A builder makes a Document from the events that all formats have.
type builder struct {
	Document
	number string
	text   strings.Builder

	inRow          bool
	cellParagraphs int // that have ended in the cell of a table
}

func (b *builder) write(s string) { b.text.WriteString(s) }

// endLine ends the line, even an empty one.
func (b *builder) endLine() {
	b.Lines = append(b.Lines, Line{b.number, strings.TrimRight(b.text.String(), " \t")})
	b.number = ""
	b.text.Reset()
}

// flush ends the line if it has text.
func (b *builder) flush() {
	if strings.TrimSpace(b.text.String()) == "" {
		b.text.Reset()
	} else {
		b.endLine()
	}
}

// startParagraph starts a line, except for the first paragraph in the cell of a table.
func (b *builder) startParagraph() {
	if !b.inRow || b.cellParagraphs > 0 {
		b.flush()
	}
}

func (b *builder) endParagraph() {
	if b.inRow {
		b.cellParagraphs++
	} else {
		b.flush()
	}
}

func (b *builder) startRow() {
	b.flush()
	b.inRow = true
	b.cellParagraphs = 0
}

func (b *builder) endCell() {
	b.write("\t")
	b.cellParagraphs = 0
}

func (b *builder) endRow() {
	b.flush()
	b.inRow = false
}

func (b *builder) finish() Document {
	b.flush()
	return b.Document
}

// listNumber writes the number of an item in a list.
func listNumber(n int) string { return strconv.Itoa(n) + "." }

// An xmlVisitor is told of each part of an XML file. Any of its functions may be nil.
type xmlVisitor struct {
	start func(element xml.StartElement)
	end   func(name string)
	text  func(parent, text string)
	skip  []string // the elements to pass over, with all that they hold
}

// visit goes through one part of an office document. A missing part counts as empty.
func (v xmlVisitor) visit(parts Parts, name string) error {
	const deepest = 1000
	data, err := parts(name)
	if err != nil {
		return err
	}
	damaged := errors.New("the document is damaged")
	decoder := xml.NewDecoder(bytes.NewReader(data))
	var open []string
	skipFrom := -1 // the depth of the element that is being passed over
	for len(open) < deepest {
		token, err := decoder.Token()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return damaged
		}
		switch token := token.(type) {
		case xml.StartElement:
			if skipFrom < 0 && slices.Contains(v.skip, token.Name.Local) {
				skipFrom = len(open)
			}
			open = append(open, token.Name.Local)
			if skipFrom < 0 && v.start != nil {
				v.start(token)
			}
		case xml.EndElement:
			open = open[:len(open)-1]
			if skipFrom < 0 && v.end != nil {
				v.end(token.Name.Local)
			}
			if skipFrom == len(open) {
				skipFrom = -1
			}
		case xml.CharData:
			if skipFrom < 0 && v.text != nil && len(open) > 0 {
				v.text(open[len(open)-1], string(token))
			}
		}
	}
	return damaged
}

// attribute returns the value of an attribute in any name space, or "".
func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// numberOr returns the number that s spells, or else the fallback.
func numberOr(s string, fallback int) int {
	n, err := strconv.Atoi(s)
	if err != nil {
		return fallback
	}
	return n
}

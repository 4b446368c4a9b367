package document

import (
	"cmp"
	"encoding/xml"
	"strings"
)

// Word reads a .docx file, with its tracked changes accepted.
func Word(parts Parts) (Document, error) {
	lists, err := readWordLists(parts)
	if err != nil {
		return Document{}, err
	}
	var b builder
	var style string
	var item listLevel
	body := xmlVisitor{
		skip: []string{"del", "moveFrom", "Fallback", "tabs", "pPrChange"},
		start: func(e xml.StartElement) {
			switch e.Name.Local {
			case "p":
				b.startParagraph()
				style = ""
				item = listLevel{}
			case "pStyle":
				style = attribute(e, "val")
			case "numId":
				item.list = attribute(e, "val")
			case "ilvl":
				item.level = attribute(e, "val")
			case "tab":
				b.write("\t")
			case "noBreakHyphen":
				b.write("-")
			case "br", "cr":
				b.endLine()
			case "tr":
				b.startRow()
			case "hyperlink": // Word keeps what follows a "#" apart from the address
				b.Links = append(b.Links, "#"+attribute(e, "anchor"))
			}
		},
		end: func(name string) {
			switch name {
			case "pPr":
				number := lists.next(listLevel{cmp.Or(item.list, lists.ofStyle[style]), cmp.Or(item.level, "0")})
				if !b.inRow || number != "" {
					b.number = number
				}
			case "p":
				b.endParagraph()
				if !b.inRow {
					b.number = ""
				}
			case "tc":
				b.endCell()
			case "tr":
				b.endRow()
			}
		},
		text: func(parent, text string) {
			switch parent {
			case "t":
				b.write(text)
			case "instrText": // the code of a field, such as HYPERLINK
				b.Links = append(b.Links, text)
			}
		},
	}
	targets := xmlVisitor{start: func(e xml.StartElement) {
		if strings.HasSuffix(attribute(e, "Type"), "/hyperlink") {
			b.Links = append(b.Links, attribute(e, "Target"))
		}
	}}
	err = cmp.Or(body.visit(parts, "word/document.xml"), targets.visit(parts, "word/_rels/document.xml.rels"))
	return b.finish(), err
}

// A listLevel is one depth of a list, or of the design that lists share.
type listLevel struct{ list, level string }

// wordLists counts the items of a document's automatic lists.
type wordLists struct {
	ofStyle  map[string]string // the list that a paragraph's style puts it in
	designOf map[string]string // by list
	format   map[listLevel]string
	start    map[listLevel]int // by design
	restart  map[listLevel]int // by list: where it starts anew, and does not go on from another of its design
	count    map[listLevel]int // by design: the number of the next item
}

func readWordLists(parts Parts) (wordLists, error) {
	l := wordLists{map[string]string{}, map[string]string{}, map[listLevel]string{}, map[listLevel]int{}, map[listLevel]int{}, map[listLevel]int{}}
	var at listLevel
	var style string
	v := xmlVisitor{start: func(e xml.StartElement) {
		value := attribute(e, "val")
		switch e.Name.Local {
		case "abstractNum":
			at.list = attribute(e, "abstractNumId")
		case "num":
			at.list = attribute(e, "numId")
		case "lvl", "lvlOverride":
			at.level = attribute(e, "ilvl")
		case "start":
			l.start[at] = numberOr(value, 1)
		case "numFmt":
			l.format[at] = cmp.Or(l.format[at], value)
		case "abstractNumId":
			l.designOf[at.list] = value
		case "startOverride":
			l.restart[at] = numberOr(value, 1)
		case "style":
			style = attribute(e, "styleId")
		case "numId":
			l.ofStyle[style] = value
		}
	}}
	return l, cmp.Or(v.visit(parts, "word/numbering.xml"), v.visit(parts, "word/styles.xml"))
}

// next returns the number of the next item of a list, or "" for a bullet or no list.
func (l wordLists) next(item listLevel) string {
	design := listLevel{cmp.Or(l.designOf[item.list], item.list), item.level}
	if item.list == "" || item.list == "0" || l.format[design] == "bullet" || l.format[design] == "none" {
		return ""
	}
	n := 1
	for _, known := range []struct {
		numbers map[listLevel]int
		key     listLevel
	}{{l.start, design}, {l.count, design}, {l.restart, item}} { // each overrules those before it
		if number, ok := known.numbers[known.key]; ok {
			n = number
		}
	}
	delete(l.restart, item)
	l.count[design] = n + 1
	if strings.HasSuffix(l.format[design], "Letter") && n >= 1 && n <= 26 {
		first := 'a'
		if l.format[design] == "upperLetter" {
			first = 'A'
		}
		return string(first+rune(n-1)) + "."
	}
	return listNumber(n)
}

package document

import (
	"encoding/xml"
	"strings"
)

// OpenDocument reads an .odt or .ods file.
func OpenDocument(parts Parts) (Document, error) {
	var b builder
	var style string
	firstNumber := map[string]int{} // of each style of list that has numbers
	var lists []list
	var ended list // the last to have ended
	content := xmlVisitor{
		skip: []string{"tracked-changes", "annotation", "note"},
		start: func(e xml.StartElement) {
			switch e.Name.Local {
			case "list-style":
				style = attribute(e, "name")
			case "list-level-style-number":
				if attribute(e, "level") == "1" {
					firstNumber[style] = numberOr(attribute(e, "start-value"), 1)
				}
			case "list":
				var l list
				l.next, l.numbered = firstNumber[attribute(e, "style-name")]
				if attribute(e, "continue-numbering") == "true" || attribute(e, "continue-list") != "" {
					l.next = ended.next
				}
				lists = append(lists, l)
			case "list-item":
				b.flush()
				b.number = nextItem(lists, attribute(e, "start-value"))
			case "p", "h":
				b.startParagraph()
			case "s": // any number of spaces
				b.write(strings.Repeat(" ", min(max(numberOr(attribute(e, "c"), 1), 1), 16)))
			case "tab":
				b.write("\t")
			case "line-break":
				b.endLine()
			case "table-row":
				b.startRow()
			case "a":
				b.Links = append(b.Links, attribute(e, "href"))
			}
		},
		end: func(name string) {
			switch name {
			case "list":
				ended = lists[len(lists)-1]
				lists = lists[:len(lists)-1]
				b.number = ""
			case "p", "h":
				b.endParagraph()
			case "table-cell":
				b.endCell()
			case "table-row":
				b.endRow()
			}
		},
		text: func(parent, text string) {
			if parent == "p" || parent == "h" || parent == "span" || parent == "a" {
				b.write(text)
			}
		},
	}
	styles := xmlVisitor{start: content.start, skip: []string{"master-styles"}}
	if err := styles.visit(parts, "styles.xml"); err != nil {
		return Document{}, err
	}
	err := content.visit(parts, "content.xml")
	return b.finish(), err
}

// A list is an automatic list whose end has not yet come.
type list struct {
	numbered bool
	next     int
}

// nextItem returns the number of the next item in the innermost list. The item may give its own.
func nextItem(lists []list, own string) string {
	if len(lists) == 0 || !lists[len(lists)-1].numbered {
		return ""
	}
	l := &lists[len(lists)-1]
	n := numberOr(own, l.next)
	l.next = n + 1
	return listNumber(n)
}

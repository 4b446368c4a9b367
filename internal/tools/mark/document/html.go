package document

import (
	"html"
	"strings"
)

// HTML reads a web page, or a piece of one.
//
// It does without golang.org/x/net/html, whose table of entities would be built at the start of every command.
func HTML(src string) Document {
	var r htmlReader
	for src != "" {
		var text string
		var t tag
		text, t, src = cutAtTag(src)
		if r.hiddenBy == "" {
			r.addText(html.UnescapeString(text))
		}
		r.addTag(t)
	}
	return r.finish()
}

type htmlReader struct {
	builder
	lists    []list
	hiddenBy string // the open element whose text is not shown
}

// addText keeps line ends, though a browser would not: a program sent from a plain text box has nothing else between its lines.
func (r *htmlReader) addText(text string) {
	if r.inRow && strings.TrimSpace(text) == "" && strings.Contains(text, "\n") {
		return // the layout of the table's source
	}
	for i, line := range strings.Split(strings.ReplaceAll(text, "\r", ""), "\n") {
		if i > 0 {
			r.flush()
		}
		r.write(line)
	}
}

func (r *htmlReader) addTag(t tag) {
	if r.hiddenBy != "" {
		if t.name == "/"+r.hiddenBy {
			r.hiddenBy = ""
		}
		return
	}
	switch t.name {
	case "script", "style", "title", "h1": // Canvas heads each entry with the names of the task and the student
		r.hiddenBy = t.name
	case "a":
		r.Links = append(r.Links, t.attribute("href"))
	case "meta":
		if _, address, found := strings.Cut(t.attribute("content"), "url="); found {
			r.Links = append(r.Links, address)
		}
	case "br":
		r.flush()
	case "ol", "ul":
		r.lists = append(r.lists, list{t.name == "ol", numberOr(t.attribute("start"), 1)})
	case "/ol", "/ul":
		r.flush()
		r.number = ""
		r.lists = r.lists[:max(len(r.lists)-1, 0)]
	case "li":
		r.flush()
		r.number = nextItem(r.lists, t.attribute("value"))
	case "tr":
		r.startRow()
	case "/td", "/th":
		r.endCell()
	case "/tr", "/table":
		r.endRow()
	case "p", "div", "pre", "blockquote", "h2", "h3", "h4", "h5", "h6":
		r.startParagraph()
	case "/p", "/div", "/pre", "/blockquote", "/h2", "/h3", "/h4", "/h5", "/h6":
		r.endParagraph()
	}
}

// A tag has a name in small letters, which starts with "/" if it closes an element.
type tag struct{ name, attributes string }

// cutAtTag returns the text up to the next tag or comment, the tag, and what follows it.
func cutAtTag(src string) (text string, t tag, rest string) {
	text, rest, found := strings.Cut(src, "<")
	if comment, ok := strings.CutPrefix(rest, "!--"); ok {
		_, rest, _ = strings.Cut(comment, "-->")
		return text, tag{}, rest
	}
	if !found {
		return text, tag{}, ""
	}
	if rest == "" || !strings.Contains("/!?abcdefghijklmnopqrstuvwxyz", strings.ToLower(rest[:1])) {
		return text + "<", tag{}, rest
	}
	inside, rest, _ := strings.Cut(rest, ">")
	end := strings.IndexAny(inside+" ", " \t\r\n")
	return text, tag{strings.ToLower(strings.TrimSuffix(inside[:end], "/")), inside[end:]}, rest
}

func (t tag) attribute(name string) string {
	_, value, _ := strings.Cut(strings.Join(strings.Fields("<"+t.attributes), " "), " "+name+"=")
	end := " "
	if strings.HasPrefix(value, `"`) || strings.HasPrefix(value, "'") {
		end = value[:1]
		value = value[1:]
	}
	value, _, _ = strings.Cut(value, end)
	return html.UnescapeString(value)
}

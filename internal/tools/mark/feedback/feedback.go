// Package feedback writes a web page for a student: the program, each case, the
// flow graph, and a link that opens the first failure in the playground.
package feedback

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"net/url"
	"path"
	"strings"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark"
)

//go:embed page.html
var pageTemplate string

// A Writer writes the pages of one class.
type Writer struct {
	template   *template.Template
	playground string
	taken      map[string]bool // the names of files
}

// NewWriter returns a Writer whose links lead to the playground at an address.
func NewWriter(playground string) (*Writer, error) {
	address, err := url.Parse(playground)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Host == "" {
		return nil, fmt.Errorf("%s is not the address of a playground, which starts with https:// or http://", text.Quote(playground))
	}
	address.Fragment = ""
	return &Writer{template.Must(template.New("page").Parse(pageTemplate)), address.String(), map[string]bool{}}, nil
}

// Write writes the page for a score that was marked with Class.Detailed on some cases. It tells of no other student.
func (w *Writer) Write(out io.Writer, s mark.Score, all []cases.Case) error {
	return w.template.Execute(out, newPage(s, all, w.playground))
}

// FileName returns a name for a score's page that no other has been given. It has only
// letters, digits and hyphens before its extension, so it can neither leave a folder nor name a device.
func (w *Writer) FileName(s mark.Score) string {
	who := slug(s.Name) + "-" + slug(s.StudentID)
	if s.Student == "" {
		who = slug(strings.TrimSuffix(s.Program, path.Ext(s.Program)))
	}
	who = strings.Trim(who, "-")
	if who == "" {
		who = "student"
	}
	name := who + "-feedback.html"
	for n := 2; w.taken[name]; n++ {
		name = fmt.Sprintf("%s-%d-feedback.html", who, n)
	}
	w.taken[name] = true
	return name
}

// slug has small letters only, since some file systems take "Ann" and "ann" for one name.
func slug(s string) string {
	const mostBytes = 100
	words := strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	joined := strings.Join(words, "-")
	return strings.ToValidUTF8(joined[max(len(joined)-mostBytes, 0):], "")
}

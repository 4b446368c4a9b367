// Package report shows errors and diagnostics to people, and holds the little
// that the commands know about terminals: colours and the width of text.
package report

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// MaxMessages is the most messages shown about one file. The rest are counted.
const MaxMessages = 20

// A FileError holds the diagnostics of a file that cannot be used, together
// with what is needed to draw them.
type FileError struct {
	Name        string
	Source      []byte
	Diagnostics machine.Diagnostics
}

// Error returns the first error in the file, on one line.
func (e *FileError) Error() string {
	return Style{}.headline(e.Name, mostSevere(e.Diagnostics, 1)[0])
}

// Unwrap returns the diagnostics.
func (e *FileError) Unwrap() error { return e.Diagnostics }

// InFile ties a parser's error to the file that was parsed. Any error that is
// not a machine.Diagnostics is returned as it is, nil too.
func InFile(name string, src []byte, err error) error {
	if ds, ok := errors.AsType[machine.Diagnostics](err); ok && len(ds) > 0 {
		return &FileError{name, src, ds}
	}
	return err
}

// Error shows err on w: a FileError as its diagnostics, and any other error
// after the name of the command.
func Error(w io.Writer, command string, err error) {
	if inFile, ok := errors.AsType[*FileError](err); ok {
		Diagnostics(w, inFile.Name, inFile.Source, inFile.Diagnostics)
		return
	}
	fmt.Fprintf(w, "%s %s\n", StyleFor(w).Red(command+":"), text.PrintableLines(expandTabs(strings.TrimRight(Message(err), "\n"))))
}

// Message returns the text of err, with a file system's error put in plain words.
func Message(err error) string {
	var path *fs.PathError
	if !errors.As(err, &path) {
		return err.Error()
	}
	verb := path.Op
	if verb == "stat" || verb == "lstat" {
		verb = "open"
	}
	plain := fmt.Sprintf("cannot %s %s: %v", verb, text.Printable(path.Path), path.Err)
	return strings.Replace(err.Error(), path.Error(), plain, 1)
}

// Diagnostics shows the messages about one file on w, each with its line and a
// caret. Of more than 20 it shows the most severe, and counts the rest.
func Diagnostics(w io.Writer, name string, src []byte, ds machine.Diagnostics) error {
	return Further(w, name, src, ds, 0)
}

// Further is Diagnostics for a file that has had messages already: before says how many, and they count towards the limit.
func Further(w io.Writer, name string, src []byte, ds machine.Diagnostics, before int) (err error) {
	if len(ds) > 0 {
		_, err = io.WriteString(w, StyleFor(w).diagnostics(name, src, ds, max(0, MaxMessages-before)))
	}
	return err
}

func (s Style) diagnostics(name string, src []byte, ds machine.Diagnostics, room int) string {
	shown := mostSevere(ds, room)
	lines := sourceLines(src, shown)
	var out strings.Builder
	for _, d := range shown {
		out.WriteString(s.headline(name, d) + "\n")
		if line := lines[d.Line]; line != "" {
			clipped, indent := excerpt(line, d.Column)
			fmt.Fprintf(&out, "    %s\n    %*s%s\n", clipped, indent, "", s.severity(d.Severity, "^"))
		}
	}
	if rest := len(ds) - len(shown); rest > 0 {
		fmt.Fprintf(&out, "%s: and %s\n", text.Printable(name), text.Count(rest, "more message"))
	}
	return out.String()
}

func (s Style) headline(name string, d machine.Diagnostic) string {
	place := text.Printable(name)
	if d.Line > 0 {
		place += ":" + d.Position.String()
	}
	return fmt.Sprintf("%s %s %s", s.Bold(place+":"), s.severity(d.Severity, string(d.Severity)+":"), text.Printable(d.Message))
}

func (s Style) severity(severity machine.Severity, word string) string {
	switch severity {
	case machine.Error:
		return s.Red(word)
	case machine.Warning:
		return s.Yellow(word)
	}
	return s.Cyan(word)
}

// mostSevere returns at most n of ds, in their order, so chosen that no error is
// hidden behind warnings, and no warning behind notes.
func mostSevere(ds machine.Diagnostics, n int) machine.Diagnostics {
	if len(ds) <= n {
		return ds
	}
	room := map[machine.Severity]int{}
	for _, d := range ds {
		room[d.Severity]++
	}
	for _, severity := range []machine.Severity{machine.Error, machine.Warning, machine.Note} {
		room[severity] = min(room[severity], n)
		n -= room[severity]
	}
	var chosen machine.Diagnostics
	for _, d := range ds {
		if room[d.Severity] > 0 {
			room[d.Severity]--
			chosen = append(chosen, d)
		}
	}
	return chosen
}

// sourceLines returns the lines that ds point to, by number. A source that
// cannot be decoded has none.
func sourceLines(src []byte, ds machine.Diagnostics) map[int]string {
	lines := map[int]string{}
	last := 0
	for _, d := range ds {
		lines[d.Line] = ""
		last = max(last, d.Line)
	}
	decoded, _ := text.Decode(src)
	for number, line := range text.Lines(decoded) {
		if number > last {
			break
		}
		if _, wanted := lines[number]; wanted {
			lines[number] = line
		}
	}
	return lines
}

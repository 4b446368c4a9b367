package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/tools/mark/feedback"
)

// A feedbackFolder takes a page for each score. After an error it takes no more, so that the marking can go on.
type feedbackFolder struct {
	root    *os.Root // no name and no link leads out of it
	writer  *feedback.Writer
	cases   []cases.Case
	written int
	err     error
}

func openFeedback(path string, writer *feedback.Writer, all []cases.Case) (*feedbackFolder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(path)
	return &feedbackFolder{root: root, writer: writer, cases: all}, err
}

func (f *feedbackFolder) add(score mark.Score) {
	name := f.writer.FileName(score)
	if f.err != nil || score.Status == mark.Interrupted {
		return
	}
	var page bytes.Buffer
	f.err = f.writer.Write(&page, score, f.cases)
	if f.err == nil {
		f.err = f.root.WriteFile(name, page.Bytes(), 0o666)
	}
	if f.err == nil {
		f.written++
	}
}

// finish says what was written, and returns the first error.
func (f *feedbackFolder) finish(messages io.Writer, hasPlayground bool) error {
	f.root.Close()
	fmt.Fprintf(messages, "Wrote %s of feedback in %s.\n", text.Count(f.written, "page"), text.Printable(f.root.Name()))
	if !hasPlayground {
		fmt.Fprintln(messages, "The links need `tarpit serve` on the reader's computer. Name the class's playground with --playground.")
	}
	return f.err
}

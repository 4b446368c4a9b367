package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
)

// standardOutput is the name that means standard output wherever a file to write is named.
const standardOutput = "-"

// writeOutput makes data the content of the named file, or prints it.
func (a *app) writeOutput(path string, data []byte) error {
	if path != standardOutput {
		return atomicfile.Write(path, data)
	}
	if report.IsTerminal(a.stdout) {
		data = []byte(text.PrintableLines(string(data)))
	}
	_, err := a.stdout.Write(data)
	return err
}

// checkOutput refuses a file to write that cannot be written, or is one that the command reads.
func checkOutput(path string, inputs []string) error {
	if path == standardOutput {
		return nil
	}
	for _, input := range inputs {
		if sameFile(path, input) {
			return fmt.Errorf("%s is one of the files to read, so it will not be written over", text.Printable(path))
		}
	}
	return atomicfile.Check(path)
}

// sameFile reports whether two paths lead to one regular file, or will once it is made.
// The name "-" leads to none.
func sameFile(a, b string) bool {
	if a == "-" || b == "-" {
		return false
	}
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return x.Mode().IsRegular() && os.SameFile(x, y)
	}
	a, _ = filepath.Abs(a)
	b, _ = filepath.Abs(b)
	return a == b
}

// leadsTo reports whether path is a name of the file or terminal that w writes to.
func leadsTo(path string, w io.Writer) bool {
	file, isFile := w.(*os.File)
	if !isFile {
		return false
	}
	named, errNamed := os.Stat(path)
	open, errOpen := file.Stat()
	return errNamed == nil && errOpen == nil && os.SameFile(named, open)
}

// Package record keeps the course of a search: as a log of its generations, and as a picture.
package record

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/search"
)

// A Log has a row for each generation. Each row is written at once, so that the log can be followed.
type Log struct {
	out      io.Writer
	file     io.Closer // nil if out is not ours to close
	csv      bool
	seeds    bool // whether a last column gives the seed
	needHead bool
	err      error
}

// NewLog returns a log that writes CSV to w.
func NewLog(w io.Writer) *Log { return &Log{out: w, csv: true, needHead: true} }

// OpenLog opens a log: JSON Lines if the name ends in .jsonl, .ndjson or .json,
// and otherwise CSV. A file keeps the rows of the first so many generations, which
// a resumed search has behind it. A stream, such as /dev/stderr, is only added to.
func OpenLog(path string, generations uint64) (*Log, error) {
	file, err := atomicfile.Append(path)
	if err != nil {
		return nil, err
	}
	var keep int64
	if !atomicfile.IsStream(path) {
		if keep, err = rowsUpTo(path, generations); err == nil {
			err = os.Truncate(path, keep)
		}
		if err != nil {
			file.Close()
			return nil, err
		}
	}
	return fileLog(file, path, keep == 0), nil
}

func fileLog(file io.WriteCloser, path string, isEmpty bool) *Log {
	extension := strings.ToLower(filepath.Ext(path))
	csv := extension != ".jsonl" && extension != ".ndjson" && extension != ".json"
	return &Log{out: file, file: file, csv: csv, needHead: csv && isEmpty}
}

// rowsUpTo returns the size of the whole lines in a log that come before any later generation.
func rowsUpTo(path string, generation uint64) (size int64, err error) {
	if generation == 0 {
		return 0, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	for lines := bufio.NewReader(file); ; {
		line, err := lines.ReadSlice('\n')
		if err == io.EOF || err == bufio.ErrBufferFull {
			return size, nil
		} else if err != nil {
			return 0, err
		}
		first := firstValue(string(line))
		if n, err := strconv.ParseUint(first, 10, 64); first != "generation" && (err != nil || n > generation) {
			return size, nil
		}
		size += int64(len(line))
	}
}

// firstValue returns the generation of a row in either form, or the first name of a header.
func firstValue(line string) string {
	first, _, _ := strings.Cut(strings.TrimPrefix(line, `{"generation":`), ",")
	return first
}

type column struct{ name, value string }

func columns(g search.Generation) []column {
	whole := func(n any) string { return fmt.Sprint(n) }
	rounded := func(x float64) string { return strconv.FormatFloat(x, 'f', 3, 64) }
	return []column{
		{"generation", whole(g.Number)},
		{"evaluations", whole(g.Evaluations)},
		{"seconds", rounded(g.Elapsed.Seconds())},
		{"best_error", whole(g.Error)},
		{"best_passed", whole(g.Passed)},
		{"cases", whole(g.Total)},
		{"best_length", whole(g.Best.Length)},
		{"island", whole(g.Island)},
		{"island_programs", whole(g.Census.Members)},
		{"island_groups", whole(g.Census.Groups)},
		{"island_best_error", whole(g.Census.BestError)},
		{"island_mean_error", rounded(g.Census.MeanError)},
		{"island_mean_length", rounded(g.Census.MeanLength)},
		{"island_restarts", whole(g.Census.Restarts)},
	}
}

// Add writes the row of a generation. After an error it does nothing, and Close reports that.
func (l *Log) Add(g search.Generation) {
	var names, values, pairs []string
	all := columns(g)
	if l.seeds {
		all = append(all, column{"seed", fmt.Sprint(g.Seed)})
	}
	for _, c := range all {
		names, values, pairs = append(names, c.name), append(values, c.value), append(pairs, `"`+c.name+`":`+c.value)
	}
	row := "{" + strings.Join(pairs, ",") + "}\n"
	if l.csv {
		row = strings.Join(values, ",") + "\n"
	}
	if l.needHead {
		row, l.needHead = strings.Join(names, ",")+"\n"+row, false
	}
	if l.err == nil {
		_, l.err = io.WriteString(l.out, row)
	}
}

// Close closes the file, and returns the first error in writing it.
func (l *Log) Close() error {
	if l.file == nil {
		return l.err
	}
	return cmp.Or(l.err, l.file.Close())
}

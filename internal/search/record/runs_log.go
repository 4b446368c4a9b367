package record

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
)

// NewRunsLog is NewLog for a search.Series: each row ends with its seed.
func NewRunsLog(w io.Writer) *Log {
	l := NewLog(w)
	l.seeds = true
	return l
}

// OpenRunsLog is OpenLog for a search.Series, whose runs may have mixed their rows.
// A file keeps those of as many generations of each seed as the checkpoint has.
func OpenRunsLog(path string, generations func(seed uint64) uint64) (*Log, error) {
	var kept []byte
	if !atomicfile.IsStream(path) {
		var err error
		kept, err = rowsToKeep(path, generations)
		if err == nil {
			err = atomicfile.Write(path, kept)
		}
		if err != nil {
			return nil, err
		}
	}
	file, err := atomicfile.Append(path)
	if err != nil {
		return nil, err
	}
	l := fileLog(file, path, len(kept) == 0)
	l.seeds = true
	return l, nil
}

// rowsToKeep returns those rows with their header, or nothing if there is no such row.
func rowsToKeep(path string, generations func(seed uint64) uint64) (kept []byte, err error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	header := ""
	for lines := bufio.NewReader(file); ; {
		data, err := lines.ReadSlice('\n')
		if err == io.EOF || err == bufio.ErrBufferFull {
			return kept, nil
		} else if err != nil {
			return nil, err
		}
		line := string(data)
		generation, errGeneration := strconv.ParseUint(firstValue(line), 10, 64)
		seed, errSeed := strconv.ParseUint(lastValue(line), 10, 64)
		switch {
		case firstValue(line) == "generation" && kept == nil:
			header = line
		case errGeneration == nil && errSeed == nil && generation <= generations(seed):
			kept = append(kept, header+line...)
			header = ""
		}
	}
}

// lastValue returns the seed of a row in either form.
func lastValue(line string) string {
	return strings.TrimRight(line[strings.LastIndexAny(line, ",:")+1:], "}\r\n")
}

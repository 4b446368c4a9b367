package console

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"sync"

	"golang.org/x/text/encoding/unicode"

	"github.com/tarpit/tarpit/internal/base/await"
)

// maxLine is the most bytes in a line of a script.
const maxLine = 1 << 20

// A lineReader returns the next command, or io.EOF. Once its context has ended, it must not be called again.
type lineReader func(context.Context) (string, error)

// newScript reads commands as editors save them, with any line ends, in UTF-8 or
// in UTF-16 with a byte order mark. It returns a line without waiting for more,
// so a program can talk to the debugger through pipes.
func newScript(r io.Reader) lineReader {
	scanner := sync.OnceValue(func() *bufio.Scanner { return scanLines(r) }) // which may wait for the first byte
	return func(ctx context.Context) (string, error) {
		return await.Do(ctx, func() (string, error) { return nextLine(scanner()) })
	}
}

func scanLines(r io.Reader) *bufio.Scanner {
	in := bufio.NewReader(r)
	if first, _ := in.Peek(1); len(first) == 1 && first[0] >= 0xFE {
		in = bufio.NewReader(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in))
	}
	afterCR := false // the last line ended in \r, so a \n that follows is part of that line end
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, maxLine)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if n := bytes.IndexAny(data[start:], "\r\n"); n >= 0 {
			afterCR = data[start+n] == '\r'
			return start + n + 1, data[start : start+n], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	})
	return lines
}

func nextLine(lines *bufio.Scanner) (string, error) {
	switch {
	case lines.Scan():
		return strings.TrimPrefix(lines.Text(), "\uFEFF"), nil
	case errors.Is(lines.Err(), bufio.ErrTooLong):
		return "", errors.New("a command is longer than the limit of 1 MiB")
	case lines.Err() != nil:
		return "", lines.Err()
	}
	return "", io.EOF
}

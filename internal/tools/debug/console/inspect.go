package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// maxShown is the most lines, rows or cells that one command lists.
const maxShown = 1 << 16

func (c *console) show(context.Context, string) error {
	c.draw()
	return nil
}

func (c *console) machine(context.Context, string) error {
	c.printLine("%s", c.session.View(vm.Window{}).Machine)
	return nil
}

func (c *console) state(ctx context.Context, _ string) error { return c.session.WriteState(ctx, c.out) }

func parseSize(s string) (int, error) {
	n, err := strconv.Atoi(s)
	if err != nil || n < 1 || n > maxShown {
		return 0, fmt.Errorf("%s is not a number from 1 to %d", text.Quote(s), maxShown)
	}
	return n, nil
}

// printSized prints a text at the size that the user gave, or else at the usual size if the screen has room.
func (c *console) printSized(given string, usual int, text func(size int) string) error {
	if given == "" {
		c.printLine("%s", c.screen().largest(usual, text))
		return nil
	}
	size, err := parseSize(given)
	if err == nil {
		c.printLine("%s", text(size))
	}
	return err
}

func (c *console) list(_ context.Context, lines string) error {
	d := c.newDrawing(vm.Window{})
	return c.printSized(lines, 40, func(size int) string {
		d.View = c.session.View(vm.Window{Lines: size})
		return strings.Join(d.listing(), "\n")
	})
}

func (c *console) memory(_ context.Context, rows string) error {
	d := c.newDrawing(vm.Window{Rows: 1})
	if d.View.Memory == nil {
		return errors.New("this machine has no memory but its registers, which print lists")
	}
	return c.printSized(rows, 16, func(size int) string {
		d.View = c.session.View(vm.Window{Rows: size})
		return strings.Join(d.memory(), "\n")
	})
}

func (c *console) print(_ context.Context, args string) error {
	var values []vm.Value
	if args == "" {
		view := c.session.View(vm.Window{Registers: math.MaxInt})
		values = slices.Concat(view.Pointers, view.Registers)
	}
	for _, word := range strings.Fields(args) {
		names, err := expand(word, maxShown-len(values))
		if err != nil {
			return err
		}
		for _, name := range names {
			value, err := c.session.Get(name)
			if err != nil {
				return err
			}
			values = append(values, value)
		}
	}
	for _, v := range values {
		c.printLine("%s = %s", v.Cell.Name, v.Value)
	}
	return nil
}

// expand returns the names in a range such as 250..255 or R1..R4, or else the one name.
func expand(word string, most int) (names []string, err error) {
	from, to, isRange := strings.Cut(word, "..")
	if !isRange {
		return []string{word}, nil
	}
	first, errFirst := strconv.ParseUint(strings.Trim(from, "Rr[]"), 10, 64)
	last, errLast := strconv.ParseUint(strings.Trim(to, "Rr[]"), 10, 64)
	if errFirst != nil || errLast != nil || last < first || last-first >= uint64(max(most, 0)) {
		return nil, fmt.Errorf("%s is not a run of up to %d cells, such as 0..9", text.Quote(word), maxShown)
	}
	for i := range last - first + 1 {
		names = append(names, strconv.FormatUint(first+i, 10))
	}
	return names, nil
}

func (c *console) output(ctx context.Context, _ string) error {
	pipe, to := io.Pipe()
	written := make(chan struct{})
	go func() {
		to.CloseWithError(c.session.WriteOutput(ctx, to))
		close(written)
	}()
	err := copyPrintable(c.out, pipe)
	pipe.Close()
	<-written
	return err
}

// copyPrintable copies text with escapes for all control characters but the line end, and ends with one.
func copyPrintable(w io.Writer, r io.Reader) error {
	in, out := bufio.NewScanner(r), bufio.NewWriter(w)
	// Split into characters. ScanRunes alone would turn a byte that is not UTF-8 into U+FFFD.
	in.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		n, _, err := bufio.ScanRunes(data, atEOF)
		if n == 0 {
			return 0, nil, err
		}
		return n, data[:n], err
	})
	last := "\n"
	for in.Scan() {
		last = in.Text()
		if last != "\n" {
			last = text.Printable(last)
		}
		if _, err := out.WriteString(last); err != nil {
			return err
		}
	}
	if last != "\n" {
		out.WriteByte('\n')
	}
	return errors.Join(in.Err(), out.Flush())
}

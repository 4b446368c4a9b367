// Package console is the debugger's command line, for a terminal or a script.
package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/vm"
)

// Config sets up a console.
type Config struct {
	Machines vm.Finder // for the load command
	Program  vm.Program
	Source   Source
	Debug    debug.Options

	Stdin          io.Reader // the commands
	Stdout, Stderr io.Writer

	// Interruptible returns the context of one command, which Ctrl-C should cancel.
	Interruptible func() (context.Context, context.CancelFunc)
	// ReadFile reads the program that the load command names.
	ReadFile func(ctx context.Context, path string) ([]byte, error)
}

// A Source is what a program was parsed from, so that it can be parsed again at another rank.
type Source struct {
	Path    string // or "" if it is no file
	Text    []byte
	Options vm.Options
}

type console struct {
	Config
	session      *debug.Session
	firstOptions vm.Options // those that the console started with
	out          *debug.ErrWriter
	style        report.Style
	screen       func() screen // its present size

	previous string // the command that an empty line repeats
	done     bool
}

// Run executes commands until "quit", the end of its input or of ctx. A command that fails
// is reported, and the next is read; clean is false if that happened in a script.
// err is that of ctx, or an error in starting the program, reading commands or writing output.
func Run(ctx context.Context, config Config) (clean bool, err error) {
	out := &debug.ErrWriter{To: config.Stdout}
	c := &console{Config: config, firstOptions: config.Source.Options, out: out, style: report.StyleFor(config.Stdout)}
	c.screen = func() screen { return screenOf(config.Stdout) }
	if c.session, err = debug.New(config.Program, config.Debug); err != nil {
		return false, err
	}
	read, interactive := newTerminal(config.Stdin, config.Stdout, config.Stderr, c.complete)
	if interactive {
		c.draw()
		c.printLine("%s", c.style.Dim("Try step, back, continue or help. Enter repeats a command, and quit leaves."))
	} else {
		read = newScript(config.Stdin)
	}

	clean = true
	for number := 1; !c.done && c.out.Err == nil && ctx.Err() == nil; number++ {
		line, err := read(ctx)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return false, err
		}
		err = c.executeInterruptibly(line)
		switch {
		case err == nil || c.out.Err != nil:
		case interactive:
			report.Error(c.Stderr, "error", err)
		default:
			report.Error(c.Stderr, fmt.Sprintf("<stdin>:%d:1: error", number), err)
			clean = false
		}
	}
	return clean, cmp.Or(c.out.Err, ctx.Err())
}

func (c *console) executeInterruptibly(line string) error {
	ctx, cancel := c.Interruptible()
	defer cancel()
	err := c.execute(ctx, line)
	if errors.Is(err, context.Canceled) {
		c.printLine("\nInterrupted.")
		return nil
	}
	return err
}

func (c *console) execute(ctx context.Context, line string) error {
	word, rest := cutWord(line)
	if strings.HasPrefix(word, "#") {
		return nil
	}
	if word == "" {
		word = "repeat"
	}
	cmd, err := lookup(word)
	if err != nil {
		return err
	}
	if cmd.names[0] != "repeat" {
		c.previous = ""
	}
	if cmd.args == "" && rest != "" {
		return usageError{cmd}
	}
	err = cmd.run(c, ctx, rest)
	if errors.As(err, &usageError{}) {
		return usageError{cmd}
	}
	if err == nil && cmd.repeats {
		c.previous = line
	}
	return err
}

// cutWord splits off the first word, and trims the space round both parts.
func cutWord(s string) (word, rest string) {
	s = strings.TrimFunc(s, text.IsSpace)
	if i := strings.IndexFunc(s, text.IsSpace); i >= 0 {
		return s[:i], strings.TrimFunc(s[i:], text.IsSpace)
	}
	return s, ""
}

func (c *console) printLine(format string, args ...any) { fmt.Fprintf(c.out, format+"\n", args...) }

func (c *console) newDrawing(window vm.Window) drawing {
	return drawing{Frame: c.session.Frame(window), Stops: c.session.Stops(), Style: c.style, Width: c.screen().columns}
}

// draw shows the current step, with less of the listing and the state if the screen is too small for all.
func (c *console) draw() {
	const mostLines = 11
	d := c.newDrawing(vm.Window{Lines: mostLines, Rows: 4, Registers: mostLines + 1})
	// Two rows stay free: for the empty line that follows, and for the first hint or an echoed ^C.
	for lines := mostLines - 2; lines > 0 && !c.screen().fits(d.String()+"\n"); lines -= 2 {
		d.View = c.session.View(vm.Window{Lines: lines, Rows: max(1, lines/2), Registers: lines + 1})
	}
	if d.Interrupted && report.IsTerminal(c.Stdout) {
		c.printLine("") // after the ^C that the terminal has echoed
	}
	c.printLine("%s", d)
}

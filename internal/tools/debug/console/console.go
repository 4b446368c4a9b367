// Package console is the debugger's command line, for a terminal or a script.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/tools/display"
	"github.com/tarpit/tarpit/internal/vm"
)

// Config sets up a console.
type Config struct {
	Program vm.Program
	Source  Source
	Debug   debug.Options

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
	session *debug.Session
	first   vm.Options // as the console started
	out     *debug.ErrorKeeper
	style   report.Style
	width   func() int

	previous string // the command that an empty line repeats
	done     bool
}

// Run obeys commands until "quit" or the end of its input. A command that cannot
// be obeyed is reported, and the next is read; clean tells whether a script had
// none such. The error is that of a stream.
func Run(config Config) (clean bool, err error) {
	c := &console{Config: config, first: config.Source.Options, style: report.StyleFor(config.Stdout)}
	c.out, c.width = &debug.ErrorKeeper{To: config.Stdout}, func() int { return widthOf(config.Stdout) }
	if c.session, err = debug.New(config.Program, config.Debug); err != nil {
		return false, err
	}
	read, interactive := newTerminal(config.Stdin, config.Stdout, config.Stderr, c.complete)
	if interactive {
		c.draw()
		c.say("%s", c.style.Dim("Try step, back, continue or help. Enter repeats a command, and quit leaves."))
	} else {
		read = newScript(config.Stdin)
	}

	clean = true
	for number := 1; !c.done && c.out.Err == nil; number++ {
		line, err := read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return false, err
		}
		switch err := c.interruptibly(line); {
		case err == nil || c.out.Err != nil:
		case interactive:
			report.Error(c.Stderr, "error", err)
		default:
			report.Error(c.Stderr, fmt.Sprintf("<stdin>:%d:1: error", number), err)
			clean = false
		}
	}
	return clean, c.out.Err
}

func (c *console) interruptibly(line string) error {
	ctx, cancel := c.Interruptible()
	defer cancel()
	err := c.obey(ctx, line)
	if errors.Is(err, context.Canceled) {
		c.say("\nInterrupted.")
		return nil
	}
	return err
}

func (c *console) obey(ctx context.Context, line string) error {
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
		return errUsage{cmd}
	}
	if err = cmd.run(c, ctx, rest); errors.As(err, &errUsage{}) {
		return errUsage{cmd}
	} else if err == nil && cmd.repeats {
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

func (c *console) say(format string, args ...any) { fmt.Fprintf(c.out, format+"\n", args...) }

func (c *console) picture(window vm.Window) display.Picture {
	return display.Picture{Frame: c.session.Frame(window), Stops: c.session.Stops(), Style: c.style, Width: c.width()}
}

// draw shows the current step, small enough for a screen of 24 lines.
func (c *console) draw() {
	picture := c.picture(vm.Window{Lines: 11, Rows: 4, Registers: 12})
	if picture.Interrupted && report.IsTerminal(c.Stdout) {
		c.say("") // after the ^C that the terminal has echoed
	}
	c.say("%s", picture)
}

// Package wentel is the wentel command, which keeps the command line of the wentelx87 project's interpreter.
package wentel

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/stop"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

const usage = `Usage: wentel [-d] [-i | FILE]

Run a Wentel program, written in bits or in assembly. With no FILE and no -i,
the program is one line of standard input.

  -i  read the program from standard input, to its end
  -d  before each step, show memory with a caret under each pointer

Examples:
  wentel hello.wentel
  echo 10001000100110001000100010001001 | wentel

For other sizes of memory, step limits and a debugger, see "tarpit --help".
`

// The exit codes. The original has only the first two.
const (
	exitOK          = 0
	exitError       = 1
	exitUsage       = 2
	exitEndless     = 3
	exitInterrupted = 130
	exitClosedPipe  = 141
)

type command struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	path         string
	whole, debug bool
}

// Main runs the command line and returns its exit code.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := command{stdin: stdin, stdout: stdout, stderr: stderr}
	if err := c.parseArgs(args); errors.Is(err, flag.ErrHelp) {
		fmt.Fprint(stdout, usage)
		return exitOK
	} else if err != nil {
		fmt.Fprintf(stderr, "wentel: %s\n\n%s", text.Printable(err.Error()), usage)
		return exitUsage
	}
	p, err := c.load()
	if err != nil {
		report.Error(stderr, "wentel", err)
		return exitError
	}
	// Ctrl-C is caught only from here, so that it simply ends the process while the program is being read.
	ctx, release := stop.OnInterrupt(context.Background())
	defer release()
	return c.run(ctx, p)
}

// parseArgs takes flags on either side of the file's name, as the original does.
func (c *command) parseArgs(args []string) error {
	flags := flag.NewFlagSet("wentel", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&c.whole, "i", false, "")
	flags.BoolVar(&c.debug, "d", false, "")
	if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
		return err
	}
	c.path = flags.Arg(0)
	if err := flags.Parse(flags.Args()[1:]); err != nil {
		return err
	}
	if flags.NArg() > 0 || c.whole {
		return errors.New("give one program: a file, or -i")
	}
	return nil
}

func (c *command) load() (*wentel.Program, error) {
	name, src, err := c.read()
	if err != nil {
		return nil, err
	}
	p, err := wentel.Parse(src, wentel.ParseOptions{})
	if err != nil {
		return nil, report.InFile(name, src, err)
	}
	report.Diagnostics(c.stderr, name, src, p.Warnings())
	return p, nil
}

func (c *command) read() (name string, src []byte, err error) {
	switch {
	case c.path != "" && c.path != "-":
		src, err = text.ReadFile(c.path)
		return c.path, src, err
	case c.whole || c.path == "-":
		c.prompt("Type the program, and then Ctrl-D (on Windows, Ctrl-Z and Enter).")
		src, err = text.ReadAll(c.stdin)
	default:
		c.prompt("Type the program on one line.")
		src, err = c.readLine()
	}
	return "<stdin>", src, err
}

func (c *command) prompt(line string) {
	if report.IsTerminal(c.stdin) {
		fmt.Fprintln(c.stderr, line)
	}
}

// readLine reads the first line without waiting for more, and warns if more has arrived already.
func (c *command) readLine() ([]byte, error) {
	in := bufio.NewReader(io.LimitReader(c.stdin, text.MaxFile+1)) // one byte too many, which Parse refuses
	line, err := in.ReadBytes('\n')
	if rest, _ := in.Peek(in.Buffered()); len(text.Fields(1, string(rest))) > 0 {
		fmt.Fprintln(c.stderr, "wentel: warning: only the first line of standard input is the program; use -i for all of it")
	}
	if err == io.EOF {
		err = nil
	}
	return line, err
}

func runPlain(ctx context.Context, p *wentel.Program, w io.Writer) (*wentel.Machine, machine.Result, error) {
	m, err := wentel.New(p, wentel.Options{Output: w})
	if err != nil {
		return nil, machine.Result{}, err
	}
	result, err := m.Run(ctx, machine.Limit{})
	return m, result, err
}

func (c *command) run(ctx context.Context, p *wentel.Program) int {
	execute := runPlain
	if c.debug {
		execute = runDrawing
	}
	m, result, err := execute(ctx, p, c.stdout)
	switch {
	case result.Status == machine.Interrupted:
		fmt.Fprintf(c.stderr, "\nwentel: interrupted at step %v, with EP = %d and MP = %d\n", result.Steps, m.EP(), m.MP())
		return exitInterrupted
	case stop.IsClosedPipe(err):
		return exitClosedPipe
	case err != nil:
		report.Error(c.stderr, "wentel", err)
		return exitError
	case result.Status == machine.Fault:
		fmt.Fprintf(c.stderr, "Fatal Error: Invalid Opcode\nwentel: %s\n", result.Reason)
		return exitError
	case result.Status == machine.Loops:
		fmt.Fprintf(c.stderr, "wentel: %s\n", result.Reason)
		return exitEndless
	}
	if bits := m.LeftoverBits(); bits != "" {
		fmt.Fprintf(c.stderr, "wentel: warning: the last %s (%s) made no whole byte\n", text.Count(len(bits), "output bit"), bits)
	}
	return exitOK
}

// Package rodrego is the command that stands in for go-rodrego. Scripts rely on
// its flags, its standard output and its exit status being those of the original.
package rodrego

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/stop"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

const help = `Usage: rodrego -program FILE [-values FILE] [-step]

Runs a RodRego program, and shows its registers before every step.

  -program FILE   the program
  -values FILE    starting values: a register and its value on each line
  -step           wait for ENTER after each step

Example:
  rodrego -program add.rgo -values add.values -step

For the result alone, or for large numbers, use "tarpit run".
`

const (
	exitError       = 1
	exitInterrupted = 130
	exitClosedPipe  = 141
)

type options struct {
	program, values string
	step            bool
}

// Main runs the command, and returns its exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	opts, err := parseFlags(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(stdout, help)
	case err != nil:
		fmt.Fprintf(stderr, "rodrego: %s\n\n%s", text.Printable(err.Error()), help)
		return exitError
	default:
		err = run(opts, stdin, stdout, stderr)
	}
	switch {
	case err == nil:
		return 0
	case stop.IsClosedPipe(err):
		return exitClosedPipe
	}
	report.Error(stderr, "rodrego", err)
	if errors.Is(err, errInterrupted) {
		return exitInterrupted
	}
	return exitError
}

func parseFlags(args []string) (options, error) {
	var opts options
	flags := flag.NewFlagSet("rodrego", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&opts.program, "program", "", "")
	flags.StringVar(&opts.values, "values", "", "")
	flags.BoolVar(&opts.step, "step", false, "")
	switch err := flags.Parse(args); {
	case err != nil:
		return opts, err
	case flags.NArg() > 0:
		return opts, fmt.Errorf("%s needs -program or -values before it", text.Quote(flags.Arg(0)))
	case opts.program == "":
		return opts, errors.New("name a program with -program")
	}
	return opts, nil
}

func run(opts options, stdin io.Reader, stdout, stderr io.Writer) error {
	src, err := text.ReadFile(opts.program)
	if err != nil {
		return err
	}
	p, err := rodrego.Parse(src, rodrego.ParseOptions{})
	if err != nil {
		return report.InFile(opts.program, src, err)
	}
	report.Diagnostics(stderr, opts.program, src, p.Warnings())
	values, err := readValues(opts.values, stderr)
	if err != nil {
		return err
	}
	t, err := newTrace(p, values, stdout)
	if err != nil {
		return err
	}
	if opts.step {
		t.pauseOn(stdin)
	}
	ctx, release := stop.OnInterrupt(context.Background())
	defer release()
	return report.InFile(opts.program, src, t.run(ctx))
}

func readValues(path string, stderr io.Writer) (map[uint64]*big.Int, error) {
	if path == "" {
		return nil, nil
	}
	src, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	values, err := rodrego.ParseValues(src)
	if err == nil && len(values) == 0 {
		report.Diagnostics(stderr, path, src, machine.Diagnostics{{Severity: machine.Warning, Message: "this file gives no register a value"}})
	}
	return values, report.InFile(path, src, err)
}

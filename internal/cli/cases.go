package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func (a *app) casesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cases FILE",
		Short: "Show how a file of cases is read",
		Long: `Show how a file of cases is read: how many it holds, their types, the width of
a word, and the first few. With --json, print a line for each case, with its
words as signed numbers, before they are cut to the width.`,
		Example: `  tarpit cases examples/evolve/larger.csv
  tarpit cases count-odds.csv --types auto --json`,
		Args: a.arguments(1, 1, "file of cases"),
	}
	asJSON := cmd.Flags().Bool("json", false, "print a line of JSON for each case")
	flags := a.addMachineFlags(cmd, false, slices.DeleteFunc(a.machines.Options(), func(o vm.Option) bool {
		return o.Name != vm.TypesOption && o.Name != vm.OffsetOption && o.Name != vm.WidthOption
	}))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		opts, m, err := a.optionsForMany(cmd.Context(), flags)
		if err != nil {
			return err
		}
		parsed, f, err := a.readCases(cmd.Context(), args[0], m, opts)
		if err != nil {
			return err
		}
		e, err := a.encodingFor(parsed, opts)
		if err != nil {
			return err
		}
		if !*asJSON {
			return describeCases(a.stdout, parsed, e)
		}
		a.noteTypes(f, parsed)
		return writeCases(a.stdout, parsed, e)
	}
	return cmd
}

// loadCases reads a cases file as the options say, and shows its warnings and
// its types. Unless m is nil, the cases must suit that machine.
func (a *app) loadCases(ctx context.Context, path string, m vm.Machine, opts vm.Options) (*cases.File, file, error) {
	parsed, f, err := a.readCases(ctx, path, m, opts)
	if err == nil {
		a.noteTypes(f, parsed)
	}
	return parsed, f, err
}

func (a *app) readCases(ctx context.Context, path string, m vm.Machine, opts vm.Options) (*cases.File, file, error) {
	reading, err := opts.ForCases()
	if err != nil {
		return nil, file{}, err
	}
	f, err := a.read(ctx, path)
	if err != nil {
		return nil, f, err
	}
	if f.src, err = cases.Decompress(f.src); err != nil { // so that messages quote its text
		return nil, f, f.locate(err)
	}
	parsed, err := cases.ParseWith(f.src, reading)
	if err == nil && m != nil {
		err = judge.CheckCases(m, parsed)
	}
	if err != nil {
		return nil, f, f.locate(err)
	}
	a.warn(f, parsed.Warnings)
	return parsed, f, nil
}

// noteTypes says which types a file was read with. It does so even when the file has had its fill of messages.
func (a *app) noteTypes(f file, parsed *cases.File) {
	if parsed.Kind == cases.Values {
		report.Diagnostics(a.stderr, f.name, nil, machine.Diagnostics{{Severity: machine.Note, Message: "the types are " + typesOf(parsed)}})
	}
}

func typesOf(parsed *cases.File) string {
	if parsed.Guessed {
		return parsed.Types.String() + ", as found from the file"
	}
	return parsed.Types.String()
}

// encodingFor returns how the values of typed cases become words, for programs that do not say so themselves.
func (a *app) encodingFor(parsed *cases.File, opts vm.Options) (cases.Encoding, error) {
	reading, err := opts.ForCases()
	if err != nil {
		return cases.Encoding{}, err
	}
	// The machine knows which sizes it can have, and that an offset needs types.
	opts.CaseTypes = parsed.Types
	if _, err := a.machines.WithOption(vm.TypesOption)[0].Parse(nil, opts); err != nil && parsed.Kind != cases.Registers {
		return cases.Encoding{}, plainError(err)
	}
	if parsed.Kind != cases.Values {
		return cases.Encoding{}, nil
	}
	return cases.Encoding{Types: parsed.Types, Width: cmp.Or(reading.Width, parsed.Width()), Offset: reading.Offset}, nil
}

// plainError returns the first message of a parser's error, without its position and severity.
func plainError(err error) error {
	if found, ok := errors.AsType[machine.Diagnostics](err); ok {
		return errors.New(text.FirstError(found).Message)
	}
	return err
}

func describeCases(w io.Writer, parsed *cases.File, e cases.Encoding) error {
	const shown = 5
	out := bufio.NewWriter(w)
	count := number.Count(big.NewInt(int64(len(parsed.Cases))), "case")
	if parsed.Kind == cases.Values {
		fmt.Fprintf(out, "%s of the types %s\nW = %d bits in a word", count, typesOf(parsed), e.Width)
	} else {
		fmt.Fprintf(out, "%s of %s, with no types", count, parsed.Kind)
	}
	if e.Offset != 0 {
		fmt.Fprintf(out, ", and an offset of %d", e.Offset)
	}
	out.WriteString("\n\n")

	rows := [][3]string{{"row", "input", "output"}}
	for _, c := range parsed.Cases[:min(len(parsed.Cases), shown)] {
		input, output := parsed.Show(c)
		rows = append(rows, [3]string{strconv.Itoa(c.Row), input, output})
	}
	var rowWidth, inputWidth int
	for _, row := range rows {
		rowWidth = max(rowWidth, len(row[0]))
		inputWidth = max(inputWidth, report.Width(row[1]))
	}
	for _, row := range rows {
		fmt.Fprintf(out, "%*s  %s  %s\n", rowWidth, row[0], report.PadRight(row[1], inputWidth), row[2])
	}
	if more := len(parsed.Cases) - shown; more > 0 {
		fmt.Fprintf(out, "and %s more\n", number.Grouped(big.NewInt(int64(more))))
	}
	return out.Flush()
}

// writeCases writes a line of JSON for each case: its words, its bytes or its registers.
func writeCases(w io.Writer, parsed *cases.File, e cases.Encoding) error {
	out := bufio.NewWriter(w)
	for _, c := range parsed.Cases {
		var input, output []byte
		switch parsed.Kind {
		case cases.Values:
			words := e.Shift(c.Words)
			input, output = cases.AppendNumbers(nil, words.Input), cases.AppendNumbers(nil, words.Output)
		case cases.Bytes:
			input, output = cases.AppendNumbers(nil, c.Input), cases.AppendNumbers(nil, c.Output)
		default:
			input, output = jsonRegisters(c.Given), jsonRegisters(c.Wanted)
		}
		if _, err := fmt.Fprintf(out, "{\"input\":%s,\"output\":%s}\n", input, output); err != nil {
			return err
		}
	}
	return out.Flush()
}

func jsonRegisters(registers []cases.Register) []byte {
	object := []byte{'{'}
	for i, r := range registers {
		if i > 0 {
			object = append(object, ',')
		}
		object = fmt.Appendf(object, `"%d":%v`, r.Number, r.Value)
	}
	return append(object, '}')
}

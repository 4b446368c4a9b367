package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/vm"
)

// set reads "R1 5", "R1=5" and "R1 = 5".
func (c *console) set(_ context.Context, args string) error {
	end := max(0, strings.IndexFunc(args, func(r rune) bool { return r == '=' || text.IsSpace(r) }))
	value := strings.TrimFunc(strings.TrimPrefix(strings.TrimFunc(args[end:], text.IsSpace), "="), text.IsSpace)
	if end == 0 || value == "" {
		return usageError{}
	}
	err := c.session.Set(args[:end], value)
	if err == nil {
		c.draw()
	}
	return err
}

func (c *console) input(_ context.Context, input string) (err error) {
	if info := c.session.Program().Machine().Info(); info.Options.OfKind(vm.Input) == nil {
		return fmt.Errorf("a %s program reads no input", info.Title)
	}
	if input == "" {
		return usageError{}
	}
	if _, typed := vm.EncodingOf(c.session.Program()); input[0] == '"' && !typed {
		if input, err = strconv.Unquote(input); err != nil {
			return errors.New(`the quoted text is not complete; write it like "two\nlines"`)
		}
	}
	if err := c.session.SetInput([]byte(input)); err != nil {
		return err
	}
	c.Debug.Input = []byte(input)
	c.draw()
	return nil
}

// load reads "FILE", "FILE true" or "FILE false", where false means --raw. It keeps
// the machine options, unless the file is for another machine.
func (c *console) load(ctx context.Context, args string) (err error) {
	source := Source{Path: cmp.Or(args, c.Source.Path), Options: c.Source.Options.Clone()}
	if i := strings.LastIndexAny(args, " \t"); i >= 0 && (args[i+1:] == "true" || args[i+1:] == "false") {
		source.Path = strings.TrimSpace(args[:i])
		source.Options.Switches["raw"] = args[i+1:] == "false"
	} else if args != "" {
		source.Options.Switches["raw"] = c.firstOptions.Switches["raw"]
	}
	source.Path = strings.Trim(source.Path, `"`)
	if source.Path == "" || source.Path == "-" {
		return errors.New("name the file to load")
	}
	if source.Text, err = c.ReadFile(ctx, source.Path); err != nil {
		return err
	}
	current := c.session.Program().Machine()
	if source.Path != c.Source.Path {
		source.Options.Form, source.Options.Texts = "", nil
		if m := cmp.Or(c.Machines.ByExtension(source.Path), c.Machines.Recognise(source.Text), current); m != current {
			source.Options = vm.Options{}
		} else {
			source.Options.Machine = current.Info().Name
		}
	}
	return c.open(source)
}

func (c *console) setRank(_ context.Context, args string) error {
	words := strings.Fields(args)
	if len(words) != 2 {
		return usageError{}
	}
	var rank [2]uint64
	for i, word := range words {
		n, err := number.Parse(word)
		if err != nil || n.Sign() == 0 || n.BitLen() > 33 {
			return fmt.Errorf("%s is no part of a rank; write it like: interpreter 256 8", text.Quote(word))
		}
		rank[i] = n.Uint64()
	}
	return c.reopen(rank[0], rank[1])
}

func (c *console) unsetRank(context.Context, string) error {
	return c.reopen(c.firstOptions.Numbers["length"], c.firstOptions.Numbers["width"])
}

func (c *console) reopen(length, width uint64) error {
	source := c.Source
	source.Options.Machine = c.session.Program().Machine().Info().Name
	source.Options = source.Options.Clone()
	source.Options.Numbers["length"] = length
	source.Options.Numbers["width"] = width
	return c.open(source)
}

// open starts a session on a source. If that fails, the old session stays.
func (c *console) open(source Source) error {
	name := cmp.Or(source.Path, "the program")
	p, err := c.Machines.Load(source.Path, source.Text, source.Options)
	if err != nil {
		return report.InFile(name, source.Text, err)
	}
	report.Diagnostics(c.Stderr, name, source.Text, p.Warnings())
	opts := c.Debug
	before, _ := vm.EncodingOf(c.session.Program())
	after, _ := vm.EncodingOf(p)
	if p.Machine() != c.session.Program().Machine() || before.Types != after.Types {
		opts.Input = nil
	}
	session, err := debug.New(p, opts)
	if err != nil {
		return err
	}
	if len(c.session.Stops()) > 0 {
		c.printLine("The breakpoints and watchpoints are gone.")
	}
	c.session = session
	c.Source = source
	c.Debug = opts
	c.draw()
	return nil
}

package console

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/vm"
)

// parseCount reads a number of steps. It may have commas, as the debugger prints it: 1,000.
func parseCount(s string) (*big.Int, error) {
	if n, err := number.Parse(strings.ReplaceAll(s, ",", "")); err == nil && number.Grouped(n) == s {
		return n, nil
	}
	return number.Parse(s)
}

func (c *console) move(ctx context.Context, count string, how func(context.Context, *big.Int)) error {
	if count == "" {
		return usageError{}
	}
	n, err := parseCount(count)
	if err == nil {
		how(ctx, n)
		c.draw()
	}
	return err
}

func (c *console) step(ctx context.Context, n string) error {
	return c.move(ctx, cmp.Or(n, "1"), c.session.Step)
}

func (c *console) back(ctx context.Context, n string) error {
	return c.move(ctx, cmp.Or(n, "1"), c.session.Back)
}

func (c *console) goTo(ctx context.Context, step string) error {
	return c.move(ctx, step, c.session.Goto)
}

func (c *console) continueForwards(ctx context.Context, _ string) error {
	c.session.Continue(ctx, nil)
	c.draw()
	return nil
}

func (c *console) continueBackwards(ctx context.Context, _ string) error {
	c.session.ReverseContinue(ctx)
	c.draw()
	return nil
}

func (c *console) reset(context.Context, string) error {
	c.session.Reset()
	c.draw()
	return nil
}

// cutCondition splits "SUBJECT if CONDITION", of which either part may be missing. A lone "if" is a label.
func cutCondition(args string) (subject, condition string, err error) {
	subject, rest := cutWord(args)
	if rest == "" {
		return subject, "", nil
	}
	if word, after := cutWord(rest); strings.EqualFold(word, "if") && after != "" {
		return subject, after, nil
	}
	if strings.EqualFold(subject, "if") {
		return "", rest, nil
	}
	return "", "", usageError{}
}

func (c *console) breakAt(_ context.Context, args string) error {
	if args == "" {
		args = c.session.View(vm.Window{}).Pointers[0].Value
	}
	return c.addStop(args, c.session.Break)
}

func (c *console) watch(_ context.Context, args string) error {
	if args == "" {
		return usageError{}
	}
	return c.addStop(args, c.session.Watch)
}

func (c *console) addStop(args string, add func(subject, condition string) (debug.Stop, error)) error {
	subject, condition, err := cutCondition(args)
	if err != nil {
		return err
	}
	stop, err := add(subject, condition)
	if err == nil {
		c.printLine("Added %s.", stop.Text)
	}
	return err
}

func (c *console) listStops(context.Context, string) error {
	stops := c.session.Stops()
	if len(stops) == 0 {
		c.printLine("There are no breakpoints or watchpoints.")
	}
	for _, stop := range stops {
		c.printLine("%s", stop.Text)
	}
	return nil
}

// delete removes the stops with the given numbers, or all. If any number is unknown, it removes none.
func (c *console) delete(_ context.Context, args string) error {
	stops, numbers := c.session.Stops(), strings.Fields(args)
	for _, n := range numbers {
		if !slices.ContainsFunc(stops, func(stop debug.Stop) bool { return strconv.Itoa(stop.ID) == n }) {
			return fmt.Errorf("no breakpoint or watchpoint has the number %s; breakpoints lists them", text.Quote(n))
		}
	}
	for _, stop := range stops {
		if len(numbers) == 0 || slices.Contains(numbers, strconv.Itoa(stop.ID)) {
			c.session.Delete(stop.ID)
			c.printLine("Deleted %s.", stop.Text)
		}
	}
	return nil
}

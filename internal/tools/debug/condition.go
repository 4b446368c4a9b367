package debug

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// A condition is comparisons joined by "and" and "or", of which "and" binds
// tighter: it holds if all the comparisons of some group do. The empty one always holds.
type condition [][]comparison

type comparison struct {
	left, right operand
	holdsIf     [3]bool // left is less than, equal to, or greater than right
	text        string
}

// An operand is a number, or if that is nil a cell.
type operand struct {
	number *big.Int
	cell   vm.Cell
}

func parseCondition(p vm.Program, s string) (condition, error) {
	c := condition{nil}
	var words []string
	for _, word := range append(strings.Fields(s), "and") {
		joint := strings.ToLower(word)
		if joint != "and" && joint != "&&" && joint != "or" && joint != "||" {
			words = append(words, word)
			continue
		}
		one, err := parseComparison(p, strings.Join(words, " "))
		if err != nil {
			return nil, err
		}
		c[len(c)-1], words = append(c[len(c)-1], one), nil
		if joint == "or" || joint == "||" {
			c = append(c, nil)
		}
	}
	return c, nil
}

func parseComparison(p vm.Program, s string) (c comparison, err error) {
	const signs = "=!<>"
	start := max(0, strings.IndexAny(s, signs))
	left, right := strings.TrimSpace(s[:start]), strings.TrimLeft(s[start:], signs)
	operator := s[start : len(s)-len(right)]
	right = strings.TrimSpace(right)
	c.holdsIf = map[string][3]bool{
		"<": {0: true}, "=": {1: true}, "==": {1: true}, ">": {2: true},
		"<=": {true, true, false}, "!=": {true, false, true}, ">=": {false, true, true},
	}[operator]
	if c.holdsIf == [3]bool{} || left == "" || right == "" {
		return c, fmt.Errorf("%s is not a comparison; write a cell, then one of == != < <= > >=, then a number or a cell", text.Quote(s))
	}
	if c.left, err = parseOperand(p, left, vm.Cell{}); err != nil {
		return c, err
	}
	if c.right, err = parseOperand(p, right, c.left.cell); err != nil {
		return c, err
	}
	if c.left.number != nil && c.right.number != nil {
		cell, _ := p.Cell("0")
		return c, fmt.Errorf("%s compares two numbers; write a cell like %s", text.Quote(s), cell.Name)
	}
	c.text = text.Printable(left + " " + operator + " " + right)
	return c, nil
}

// parseOperand reads a value that the cell on the other side might hold, or else a cell.
func parseOperand(p vm.Program, s string, other vm.Cell) (operand, error) {
	n, err := parseValue(p, other, s)
	if err == nil || s[0] >= '0' && s[0] <= '9' {
		return operand{number: n}, err
	}
	cell, err := p.Cell(s)
	return operand{cell: cell}, err
}

// parseValue reads what a user writes for a cell's value: a number, a quoted letter, true or false, or a place.
func parseValue(p vm.Program, cell vm.Cell, s string) (*big.Int, error) {
	switch {
	case cell.IsPlace:
		place, err := p.Place(s)
		return new(big.Int).SetUint64(place), err
	case len(s) == 3 && s[0] == '\'' && s[2] == '\'':
		return big.NewInt(int64(s[1])), nil
	case strings.EqualFold(s, "true"):
		return big.NewInt(1), nil
	case strings.EqualFold(s, "false"):
		return new(big.Int), nil
	}
	return number.Parse(s)
}

// holds uses a and b as scratch, so that a step allocates nothing.
func (c condition) holds(p vm.Process, a, b *big.Int) bool {
groups:
	for _, group := range c {
		for i := range group {
			if one := &group[i]; !one.holdsIf[one.left.value(p, a).Cmp(one.right.value(p, b))+1] {
				continue groups
			}
		}
		return true
	}
	return len(c) == 0
}

// calm returns for how many steps c is sure to stay false, if a step changes at most one cell by 1.
func (c condition) calm(p vm.Process) *big.Int {
	var least *big.Int
	for _, group := range c {
		most := new(big.Int)
		for _, one := range group {
			if calm := one.calm(p); calm.Cmp(most) > 0 {
				most = calm
			}
		}
		least = earliest(least, most)
	}
	return cmp.Or(least, new(big.Int))
}

// calm rests on this: the outcome cannot change before the two sides have met.
func (c comparison) calm(p vm.Process) *big.Int {
	gap := new(big.Int).Sub(c.left.value(p, new(big.Int)), c.right.value(p, new(big.Int)))
	if c.holdsIf[gap.Sign()+1] || c.left.cell.IsPlace || c.right.cell.IsPlace {
		return new(big.Int)
	}
	return difference(gap.Abs(gap), big.NewInt(1))
}

func (o *operand) value(p vm.Process, scratch *big.Int) *big.Int {
	if o.number != nil {
		return o.number
	}
	return p.Get(o.cell, scratch)
}

func (c condition) cells() (cells []vm.Cell) {
	for _, group := range c {
		for _, one := range group {
			for _, o := range []operand{one.left, one.right} {
				if o.number == nil {
					cells = append(cells, o.cell)
				}
			}
		}
	}
	return cells
}

func (c condition) String() string {
	var groups []string
	for _, group := range c {
		var texts []string
		for _, one := range group {
			texts = append(texts, one.text)
		}
		groups = append(groups, strings.Join(texts, " and "))
	}
	return strings.Join(groups, " or ")
}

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
	trueWhen    [3]bool // left is less than, equal to, or greater than right
	text        string
}

// An operand is a number, or if that is nil a cell.
type operand struct {
	number *big.Int
	cell   vm.Cell
}

func parseCondition(p vm.Program, s string) (condition, error) {
	var c condition
	var group []comparison
	var words []string
	for _, word := range append(strings.Fields(s), "or") { // the extra "or" ends the last group
		isAnd := strings.EqualFold(word, "and") || word == "&&"
		isOr := strings.EqualFold(word, "or") || word == "||"
		if !isAnd && !isOr {
			words = append(words, word)
			continue
		}
		test, err := parseComparison(p, strings.Join(words, " "))
		if err != nil {
			return nil, err
		}
		group = append(group, test)
		words = nil
		if isOr {
			c = append(c, group)
			group = nil
		}
	}
	return c, nil
}

func parseComparison(p vm.Program, s string) (c comparison, err error) {
	const signs = "=!<>"
	start := max(0, strings.IndexAny(s, signs))
	left := strings.TrimSpace(s[:start])
	right := strings.TrimLeft(s[start:], signs)
	operator := s[start : len(s)-len(right)]
	right = strings.TrimSpace(right)
	c.trueWhen = map[string][3]bool{
		"<": {0: true}, "=": {1: true}, "==": {1: true}, ">": {2: true},
		"<=": {true, true, false}, "!=": {true, false, true}, ">=": {false, true, true},
	}[operator]
	if c.trueWhen == [3]bool{} || left == "" || right == "" {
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

// parseOperand reads one side of a comparison: a value for the cell on the other side, or else a cell's name.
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

// holds evaluates the condition. It uses a and b as scratch space, so that it allocates nothing.
func (c condition) holds(p vm.Process, a, b *big.Int) bool {
groups:
	for _, group := range c {
		for i := range group {
			test := &group[i]
			order := test.left.value(p, a).Cmp(test.right.value(p, b))
			if !test.trueWhen[order+1] {
				continue groups
			}
		}
		return true
	}
	return len(c) == 0
}

// falseSteps returns for how many steps c is sure to stay false, if a step changes at most one cell by 1.
func (c condition) falseSteps(p vm.Process) *big.Int {
	var least *big.Int
	for _, group := range c {
		most := new(big.Int)
		for _, test := range group {
			if steps := test.falseSteps(p); steps.Cmp(most) > 0 {
				most = steps
			}
		}
		least = earliest(least, most)
	}
	return cmp.Or(least, new(big.Int))
}

// falseSteps is the gap between the two sides less 1, since a comparison cannot change until
// they meet. It is 0 if the comparison is true, or is of a place, which can jump.
func (c comparison) falseSteps(p vm.Process) *big.Int {
	gap := new(big.Int).Sub(c.left.value(p, new(big.Int)), c.right.value(p, new(big.Int)))
	if c.trueWhen[gap.Sign()+1] || c.left.cell.IsPlace || c.right.cell.IsPlace {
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
		for _, test := range group {
			for _, o := range []operand{test.left, test.right} {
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
		for _, test := range group {
			texts = append(texts, test.text)
		}
		groups = append(groups, strings.Join(texts, " and "))
	}
	return strings.Join(groups, " or ")
}

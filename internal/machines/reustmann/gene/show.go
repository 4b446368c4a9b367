package gene

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Scope is what it takes to put a statement into words: the layout, and the loops round the statement.
type Scope struct {
	Layout *Layout
	Loops  []Op // from the outermost
}

// Inside returns the scope of a statement's body.
func (s Scope) Inside(n Node) Scope {
	if n.Op != If {
		s.Loops = append(slices.Clip(s.Loops), n.Op)
	}
	return s
}

// Show returns a whole program as indented lines, in a notation close to Python's.
func Show(columns [][]Node, layout *Layout) string {
	var lines []string
	for i, output := range layout.Outputs {
		if len(columns) > 1 {
			lines = append(lines, fmt.Sprintf("# output%d", i+1))
		}
		if len(output.Prefix) > 0 {
			lines = append(lines, ShowText(output.Prefix))
		}
		lines = Scope{Layout: layout}.appendBlock(lines, columns[i], "")
		if output.Kind.HasResult() {
			lines = append(lines, output.Kind.ShowResult())
		}
		if len(output.Suffix) > 0 {
			lines = append(lines, ShowText(output.Suffix))
		}
	}
	return strings.Join(lines, "\n")
}

// ShowText returns the statement that prints a text.
func ShowText(text []byte) string { return "print " + strconv.QuoteToASCII(string(text)) }

// ShowResult returns the statement that ends a column which has a result.
func (k OutputKind) ShowResult() string {
	return [...]string{Word: "print result", Truth: "print result != 0", Decimal: "print decimal(result)"}[k]
}

func (s Scope) appendBlock(lines []string, statements []Node, indent string) []string {
	const step = "    "
	for _, n := range statements {
		lines = append(lines, indent+s.Statement(n))
		lines = s.Inside(n).appendBlock(lines, n.Body, indent+step)
		if len(n.Else) > 0 {
			lines = append(lines, indent+"else:")
			lines = s.appendBlock(lines, n.Else, indent+step)
		}
	}
	return lines
}

// Statement returns the first line of a statement.
func (s Scope) Statement(n Node) string {
	switch n.Op {
	case Set:
		return s.assignment(n)
	case Print:
		return "print " + s.expression(n.Operands[0], true)
	case PrintDecimal:
		return "print decimal(" + s.expression(n.Operands[0], false) + ")"
	case Say:
		text := make([]byte, len(n.Data))
		for i, c := range n.Data {
			text[i] = byte(c)
		}
		return ShowText(text)
	case If:
		return "if " + s.expression(n.Operands[0], false) + ":"
	case While, Repeat, Each, EachText:
		return s.loop(n)
	case Break:
		if len(s.Loops) > 0 {
			return "break"
		}
	}
	return "stop"
}

func (s Scope) assignment(n Node) string {
	name, value := variableName(n.Arg), n.Operands[0]
	if value.Op >= Add && value.Op <= Remainder {
		isTarget := func(operand Node) bool { return operand.Op == Variable && operand.Arg == n.Arg }
		other := value.Operands[1]
		commutes := value.Op == Add || value.Op == Multiply
		if commutes && isTarget(other) {
			other = value.Operands[0]
		}
		if isTarget(value.Operands[0]) || commutes && isTarget(value.Operands[1]) {
			return fmt.Sprintf("%s %s= %s", name, sign(value.Op), s.expression(other, false))
		}
	}
	return name + " = " + s.expression(value, false)
}

func (s Scope) loop(n Node) string {
	inside := s.Inside(n)
	index := inside.loopName("i", 0)
	source, backwards := SplitLoopArg(n.Arg)
	var head string
	switch {
	case n.Op == While:
		return fmt.Sprintf("for %s from 0, while %s:", index, inside.expression(n.Operands[0], false))
	case n.Op == Repeat:
		head = fmt.Sprintf("for %s in range(%s)", index, s.expression(n.Operands[0], false))
	case n.Op == Each:
		head = fmt.Sprintf("for %s, %s in %s", index, inside.loopName("x", 0), s.sequence(source))
	case s.Layout.Inputs[source] == Text:
		head = fmt.Sprintf("for %s, %s in words(%s)", index, inside.loopName("text", 0), s.sequence(source))
	default:
		head = fmt.Sprintf("for %s, %s in %s", index, inside.loopName("text", 0), s.sequence(source))
	}
	if backwards {
		return head + ", backwards:"
	}
	return head + ":"
}

// loopAt returns the kind of the loop at a depth, or Stop if there is none.
func (s Scope) loopAt(depth int) Op {
	if depth >= len(s.Loops) {
		return Stop
	}
	return s.Loops[len(s.Loops)-1-depth]
}

// loopName returns a name for something of the loop at a depth: x in an outermost loop, then x2, x3 and so on.
func (s Scope) loopName(stem string, depth int) string {
	level := len(s.Loops) - depth
	if level == 1 {
		return stem
	}
	return stem + strconv.Itoa(level)
}

// InputName returns the name of an input column.
func InputName(column int) string { return "input" + strconv.Itoa(column+1) }

func variableName(number int) string {
	switch {
	case number == Result:
		return "result"
	case number >= FirstInput:
		return InputName(number - FirstInput)
	}
	return string(rune('a' + number - FirstSpare))
}

func (s Scope) sequence(source Sequence) string {
	switch {
	case source >= 0:
		return InputName(source)
	case s.loopAt(LoopText(source)) == EachText:
		return s.loopName("text", LoopText(source))
	}
	return `""`
}

func sign(op Op) string {
	return strings.Fields("+ - * / % min max & | ^ == != < <=")[op-Add]
}

// Expression puts an expression into words.
func (s Scope) Expression(n Node) string { return s.expression(n, false) }

// expression returns an expression. If it may be a character, a constant is shown as one too.
func (s Scope) expression(n Node, mayBeCharacter bool) string {
	switch {
	case n.Op == Constant:
		return s.constant(n.Arg, mayBeCharacter)
	case n.Op.Operands() == 0:
		return s.leaf(n)
	case n.Op.Operands() == 1:
		return s.function(n)
	}
	a, b := n.Operands[0], n.Operands[1]
	if n.Op == Min || n.Op == Max {
		return fmt.Sprintf("%s(%s, %s)", sign(n.Op), s.expression(a, false), s.expression(b, false))
	}
	compares := n.Op >= Equal && (isItem(a) || isItem(b))
	return fmt.Sprintf("%s %s %s", s.operand(a, compares), sign(n.Op), s.operand(b, compares))
}

func isItem(n Node) bool { return slices.Contains([]Op{Item, At, FromEnd, Upper, Lower}, n.Op) }

// operand is like expression, but adds brackets where they may be needed.
func (s Scope) operand(n Node, mayBeCharacter bool) string {
	shown := s.expression(n, mayBeCharacter)
	if n.Op.Operands() == 2 && n.Op != Min && n.Op != Max || n.Op == Not {
		return "(" + shown + ")"
	}
	return shown
}

func (s Scope) constant(n int, mayBeCharacter bool) string {
	value := s.Layout.Cut(int32(n))
	hasText := slices.Contains(s.Layout.Inputs, Text) || slices.Contains(s.Layout.Inputs, Texts)
	if mayBeCharacter && hasText && (value >= ' ' && value <= '~' || value == '\n') {
		return strconv.QuoteRuneToASCII(value)
	}
	return fmt.Sprint(value)
}

func (s Scope) leaf(n Node) string {
	switch n.Op {
	case Variable:
		return variableName(n.Arg)
	case Length:
		return "len(" + s.sequence(n.Arg) + ")"
	case Sum, Least, Greatest:
		return strings.Fields("sum min max")[n.Op-Sum] + "(" + InputName(n.Arg) + ")"
	case Printed:
		return "printed"
	case Read:
		return "read()"
	}
	switch loop := s.loopAt(n.Arg); {
	case loop == Stop:
		return "0"
	case n.Op == Index:
		return s.loopName("i", n.Arg)
	case loop == Each:
		return s.loopName("x", n.Arg)
	case loop == EachText:
		return "len(" + s.loopName("text", n.Arg) + ")"
	}
	return "(" + s.loopName("i", n.Arg) + " + 1)"
}

func (s Scope) function(n Node) string {
	x := s.expression(n.Operands[0], n.Op == Count || n.Op == Find)
	switch n.Op {
	case At:
		return fmt.Sprintf("%s[%s]", s.sequence(n.Arg), x)
	case FromEnd:
		return fmt.Sprintf("reversed(%s)[%s]", s.sequence(n.Arg), x)
	case Count:
		return fmt.Sprintf("count(%s, %s)", s.sequence(n.Arg), x)
	case Find:
		return fmt.Sprintf("find(%s, %s)", s.sequence(n.Arg), x)
	case Lookup:
		var entries []string
		for _, entry := range n.Data {
			key, value := SplitEntry(entry)
			entries = append(entries, s.constant(int(key), true)+": "+s.constant(value, false))
		}
		return fmt.Sprintf("{%s}[%s]", strings.Join(entries, ", "), x)
	case Is:
		names := map[Class]string{Letter: "letter", UpperLetter: "upper", LowerLetter: "lower", Digit: "digit", Blank: "blank"}
		return fmt.Sprintf("is_%s(%s)", names[n.Arg], x)
	case Not:
		return "not " + s.operand(n.Operands[0], false)
	}
	return map[Op]string{Upper: "upper", Lower: "lower", Absolute: "abs"}[n.Op] + "(" + x + ")"
}

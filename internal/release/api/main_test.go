package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

const released = `package p
const Max = 8
var Hook func(n int)
func Run(n int, rest ...string) error
type Op uint8
func (Op) String() string
type Reader interface { Read() int }
type Sealed interface { private() }
func (*Options) private()
type inner struct { Promoted int }
type Options struct { Size int "json:\"size\""; inner; hidden int }
func (*Options) Reset()
`

func featuresOf(t *testing.T, src string) []string {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", src, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := (&types.Config{IgnoreFuncBodies: true}).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return features(pkg)
}

func TestOnlyABreakLosesALine(t *testing.T) {
	for _, test := range []struct{ old, new, lost string }{
		{"Max = 8", "Max = 9", "const Max untyped int = 8"},
		{"Max = 8", "Max int = 8", "const Max untyped int = 8"},
		{"Hook", "hook", "var Hook func(int)"},
		{"...string", "[]string", "func Run(int, ...string) error"},
		{"Op uint8", "Op uint16", "type Op uint8"},
		{"(Op)", "(*Op)", "method (Op) String() string"},
		{"Reset()", "Reset(bool)", "method (*Options) Reset()"},
		{"Read() int", "Read() uint", "type Reader interface, Read() int"},
		{"Read() int", "Read() int; Close()", "type Reader interface {Read}"},
		{"Read() int", "Read() int; seal()", "type Reader interface, callers can implement it"},
		{"func (*Options) private()", "", "type Sealed interface, implemented by *Options"},
		{"size", "bytes", `type Options struct, Size int json:"size"`},
		{"inner;", "", "type Options struct, Promoted int"},
		{"hidden int", "hidden []int", "type Options struct, comparable"},
		{"hidden int", "Added string", ""},
		{"n int", "count int", ""},
		{"type Op ", "func Added()\nfunc (Op) Added()\ntype Op ", ""},
	} {
		after := featuresOf(t, strings.ReplaceAll(released, test.old, test.new))
		lost := slices.DeleteFunc(featuresOf(t, released), func(line string) bool { return slices.Contains(after, line) })
		if got := strings.TrimPrefix(strings.Join(lost, "\n"), "pkg p, "); got != test.lost {
			t.Errorf("%q for %q loses %q, want %q", test.new, test.old, got, test.lost)
		}
	}
}

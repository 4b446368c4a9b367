// Api prints one sorted line for each exported feature of the packages that it
// is given, in the manner of Go's api/go1.txt:
//
//	go run ./internal/release/api ./machine ./evolve
//
// The lines are so made that an addition only adds some, and a change that could
// break a caller removes or alters one. The script .ci/api relies on that.
package main

import (
	"context"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/gotool"
)

func main() {
	var lines []string
	for _, path := range os.Args[1:] {
		pkg, err := load(path)
		if err != nil {
			fmt.Fprintln(os.Stderr, "api:", err)
			os.Exit(2)
		}
		lines = append(lines, features(pkg)...)
	}
	slices.Sort(lines)
	fmt.Println(strings.Join(lines, "\n"))
}

// load compiles a package, for the same platform on every computer, and reads its types.
func load(path string) (*types.Package, error) {
	listed, err := gotool.Run(context.Background(), "linux", "amd64", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", path)
	if err != nil {
		return nil, err
	}
	importPath, file, _ := strings.Cut(listed, " ")
	open := func(string) (io.ReadCloser, error) { return os.Open(file) }
	return importer.ForCompiler(token.NewFileSet(), "gc", open).Import(importPath)
}

// A listing collects the lines of one package.
type listing struct {
	pkg   *types.Package
	lines []string
}

func (l *listing) add(format string, args ...any) {
	l.lines = append(l.lines, "pkg "+l.pkg.Name()+", "+fmt.Sprintf(format, args...))
}

func features(pkg *types.Package) []string {
	l := listing{pkg: pkg}
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			l.add("const %s %s = %s", name, l.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			l.add("var %s %s", name, l.spell(object.Type()))
		case *types.Func:
			l.add("func %s%s", name, l.signature(object))
		case *types.TypeName:
			l.addType(name, object.Type())
		}
	}
	return l.lines
}

func (l *listing) addType(name string, t types.Type) {
	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		l.addInterface(name, underlying)
	case *types.Struct:
		l.add("type %s struct", name)
		l.addFields(name, underlying)
		if types.Comparable(t) {
			l.add("type %s struct, comparable", name)
		}
	default:
		l.add("type %s %s", name, l.spell(underlying))
	}
	ofValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj()
		switch {
		case !method.Exported():
		case ofValue.Lookup(l.pkg, method.Name()) != nil:
			l.add("method (%s) %s%s", name, method.Name(), l.signature(method))
		default:
			l.add("method (*%s) %s%s", name, method.Name(), l.signature(method))
		}
	}
}

// addInterface names all methods on one line too, so that a new method alters that line.
func (l *listing) addInterface(name string, t *types.Interface) {
	var exported []string
	for method := range t.Methods() {
		if method.Exported() {
			exported = append(exported, method.Name())
			l.add("type %s interface, %s%s", name, method.Name(), l.signature(method))
		}
	}
	l.add("type %s interface {%s}", name, strings.Join(exported, ", "))
	if len(exported) == t.NumMethods() {
		l.add("type %s interface, callers can implement it", name)
		return
	}
	// The methods by which the package's own types implement it are unexported, so they have no lines.
	for _, other := range l.pkg.Scope().Names() {
		if object, isType := l.pkg.Scope().Lookup(other).(*types.TypeName); isType && object.Exported() && other != name {
			for _, candidate := range []types.Type{object.Type(), types.NewPointer(object.Type())} {
				if types.Implements(candidate, t) {
					l.add("type %s interface, implemented by %s", name, l.spell(candidate))
				}
			}
		}
	}
}

// addFields lists the exported fields with their tags, and those that an unexported embedded struct promotes.
func (l *listing) addFields(name string, t *types.Struct) {
	for i := range t.NumFields() {
		field := t.Field(i)
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		switch {
		case field.Exported() && field.Embedded():
			l.add("type %s struct, embedded %s", name, strings.TrimSpace(l.spell(field.Type())+" "+t.Tag(i)))
		case field.Exported():
			l.add("type %s struct, %s %s", name, field.Name(), strings.TrimSpace(l.spell(field.Type())+" "+t.Tag(i)))
		case field.Embedded() && isStruct:
			l.addFields(name, inner)
		}
	}
}

func (l *listing) signature(function types.Object) string {
	return strings.TrimPrefix(l.spell(function.Type()), "func")
}

// spell writes a type as the package's source would, but without the names of parameters, which may change.
func (l *listing) spell(t types.Type) string {
	return types.TypeString(withoutNames(t), func(other *types.Package) string {
		if other == l.pkg {
			return ""
		}
		return other.Name()
	})
}

func withoutNames(t types.Type) types.Type {
	f, isFunc := t.(*types.Signature)
	if !isFunc || f.TypeParams() != nil { // type parameters cannot be given to a second signature
		return t
	}
	unnamed := func(list *types.Tuple) *types.Tuple {
		var all []*types.Var
		for v := range list.Variables() {
			all = append(all, types.NewParam(token.NoPos, nil, "", withoutNames(v.Type())))
		}
		return types.NewTuple(all...)
	}
	return types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
}

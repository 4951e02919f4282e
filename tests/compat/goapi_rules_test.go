//go:build unix

package compat

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

const sample = `
const Most = 8
type Arg struct{ X float64; Inner inner }
func (a Arg) Text(width int) string
type inner struct{ Depth int }
type Sink interface{ Put(Arg) }
func Send(a ...Arg) error
`

type onlyImport struct{ *types.Package }

func (i onlyImport) Import(string) (*types.Package, error) { return i.Package, nil }

// compile returns a public package, which may import the sample as an internal one.
func compile(t *testing.T, text string) []*types.Package {
	var p *types.Package
	for _, one := range [][2]string{{"zawa/internal/moved", "package moved\n" + sample}, {"zawa/node", "package node\n" + text}} {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "", one[1], 0)
		must(t, err)
		p, err = (&types.Config{Importer: onlyImport{p}, IgnoreFuncBodies: true}).Check(one[0], files, []*ast.File{file}, nil)
		must(t, err)
	}
	return []*types.Package{p}
}

func TestGoIsJudgedByWhatAProgramCanWrite(t *testing.T) {
	const moved = `import "zawa/internal/moved"; const Most = moved.Most; type Arg = moved.Arg; type Sink = moved.Sink; func Send(...Arg) error`
	released := parseListing(listGo(compile(t, sample), nil).String())
	for _, c := range []struct{ old, replacement, broken string }{
		{sample, moved, ""},
		{"width", "columns", ""},
		{"inner", "Inner", ""},
		{"X float64", "Early inner; X, Y float64", ""},
		{"const", "type Alias = Arg; func Added(inner); const", ""},

		{"func Send", "func send", "node.Send is gone"},
		{"= 8", "= 9", "node.Most was"},
		{"Most =", "Most int =", "node.Most was"},
		{"X float64", "X float32", "node.Arg.X was"},
		{"X float64", "X float64; more []int", "node.Arg is comparable is gone"},
		{"Depth", "Height", ".Depth is gone"},
		{"(a Arg)", "(a *Arg)", "node.Arg.Text needs no pointer is gone"},
		{"width int", "width, height int", "node.Arg.Text was"},
		{"...Arg", "[]Arg", "node.Send was"},
		{"Put(Arg)", "Put(Arg); Close()", "node.Sink underlying was"},
		{sample, strings.Replace(moved, "Arg = ", "Arg ", 1), "node.Arg.Text is gone"},
	} {
		now := listGo(compile(t, strings.ReplaceAll(sample, c.old, c.replacement)), released)
		if found := strings.Join(released.breaks(now), "\n"); !strings.Contains(found, c.broken) || c.broken == "" && found != "" {
			t.Errorf("with %q, the breaks should have %q, but are %q", c.replacement, c.broken, found)
		}
	}
}

//go:build unix

package compat

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// publicPackages returns those that another module can import.
func publicPackages(t *testing.T, dir string) (public []*types.Package) {
	const format = `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}} {{.Export}}{{end}}`
	compiled := map[string]string{}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for line := range strings.Lines(string(output(t, dir, "go", "list", "-export", "-f", format, "./..."))) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		if !slices.Contains(strings.Split(path, "/"), "internal") {
			compiled[path] = file
			p, err := loader.Import(path)
			must(t, err)
			public = append(public, p)
		}
	}
	return public
}

// goLister describes an API by what a program can write. A type goes by its first public name, or else by the first place
// where it is met, so it does not matter where it is declared.
type goLister struct {
	facts    listing
	released listing // if set, all else is passed over, so that no addition can change the name that a type goes by
	names    map[*types.Named]string
	pending  []*types.Named
}

func listGo(packages []*types.Package, released listing) listing {
	g := &goLister{facts: listing{}, released: released, names: map[*types.Named]string{}}
	var exported []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() && g.wants(publicName(object)) {
				exported = append(exported, object)
			}
		}
	}
	for _, object := range exported {
		if _, isType := object.(*types.TypeName); isType {
			g.spell(object.Type(), publicName(object))
		}
	}
	for _, object := range exported {
		switch name := publicName(object); object := object.(type) {
		case *types.Const:
			g.note(name, "const "+object.Val().ExactString(), object.Type())
		case *types.Var:
			g.note(name, "var", object.Type())
		case *types.TypeName:
			g.note(name, "type", object.Type())
		default:
			g.note(name, "", object.Type())
		}
	}
	for i := 0; i < len(g.pending); i++ { // it grows
		g.describe(g.pending[i])
	}
	return g.facts
}

func publicName(o types.Object) string {
	return strings.TrimPrefix(o.Pkg().Path(), "zawa/") + "." + o.Name()
}

func (g *goLister) wants(name string) bool {
	_, listed := g.released["go "+name]
	return listed || g.released == nil
}

func (g *goLister) note(name, kind string, t types.Type) {
	if g.wants(name) {
		g.facts["go "+name] = strings.TrimSpace(kind + " " + g.spell(t, "<"+strings.NewReplacer("<", "", ">", "").Replace(name)+">"))
	}
}

// describe lists what can be done with a value of a type.
func (g *goLister) describe(t *types.Named) {
	name := g.names[t]
	if types.Comparable(t) {
		g.facts.add("go %s is comparable", name)
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		g.facts.add("go %s is a struct", name)
		g.describeFields(name, fields)
	} else {
		g.note(name+" underlying", "", t.Underlying())
	}
	ofValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m := method.Obj(); m.Exported() {
			g.note(name+"."+m.Name(), "method", m.Type())
			if ofValue.Lookup(nil, m.Name()) != nil {
				g.facts.add("go %s.%s needs no pointer", name, m.Name())
			}
		}
	}
}

func (g *goLister) describeFields(owner string, s *types.Struct) {
	for i := range s.NumFields() {
		f, kind := s.Field(i), "field"
		if f.Embedded() {
			kind = "embedded"
		}
		if key, ok := reflect.StructTag(s.Tag(i)).Lookup("json"); ok {
			g.facts.add("go %s.%s is %q in JSON", owner, f.Name(), key)
		}
		if f.Exported() {
			g.note(owner+"."+f.Name(), kind, f.Type())
		} else if inner, ok := f.Type().Underlying().(*types.Struct); ok && f.Embedded() {
			g.describeFields(owner, inner)
		}
	}
}

// spell writes a type with no names of parameters. One of zawa's own that has no name yet is called by its place.
func (g *goLister) spell(t types.Type, place string) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if p := t.Obj().Pkg(); p == nil || !strings.HasPrefix(p.Path(), "zawa/") {
			return t.String()
		}
		if g.names[t] == "" {
			g.names[t], g.pending = place, append(g.pending, t)
		}
		return g.names[t]
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8
	case *types.Pointer:
		return "*" + g.spell(t.Elem(), place)
	case *types.Slice:
		return "[]" + g.spell(t.Elem(), place)
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), g.spell(t.Elem(), place))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", g.spell(t.Key(), place+"key"), g.spell(t.Elem(), place))
	case *types.Signature:
		in, out := g.spellAll(t.Params(), place+"in"), g.spellAll(t.Results(), place+"out")
		if t.Variadic() {
			in += "..."
		}
		return fmt.Sprintf("func(%s) (%s)", in, out)
	case *types.Interface: // whole, since a method more breaks those who implement it
		var methods []string
		for m := range t.Methods() {
			methods = append(methods, m.Name()+" "+g.spell(m.Type(), place+m.Name()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	default:
		return t.String()
	}
}

func (g *goLister) spellAll(list *types.Tuple, place string) string {
	words := make([]string, list.Len())
	for i := range words {
		words[i] = g.spell(list.At(i).Type(), fmt.Sprint(place, i))
	}
	return strings.Join(words, ", ")
}

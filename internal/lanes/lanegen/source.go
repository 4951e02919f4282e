package main

import (
	"errors"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
)

const (
	module    = "zawa/"
	lanesPath = module + "internal/lanes"
)

var sizes = types.SizesFor("gc", "amd64")

// source is a package and those of the module that it imports, with their types.
type source struct {
	types.Info
	root      string
	files     *token.FileSet
	packages  map[string]*types.Package
	functions map[types.Object]*ast.FuncDecl
	own       []*ast.FuncDecl // of the package that was read last
}

func load(dir string) (*source, *types.Package, error) {
	root, err := filepath.Abs(dir)
	for ; err == nil; root = filepath.Dir(root) {
		if _, missing := os.Stat(filepath.Join(root, "go.mod")); missing == nil {
			break
		}
		if root == filepath.Dir(root) {
			err = errors.New(dir + " is in no module")
		}
	}
	if err != nil {
		return nil, nil, err
	}
	s := &source{
		root: root, files: token.NewFileSet(), packages: map[string]*types.Package{}, functions: map[types.Object]*ast.FuncDecl{},
		Info: types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
			Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		},
	}
	pkg, err := s.read(dir, dir)
	return s, pkg, err
}

// Import reads only the module's own packages, since kernels can use no others.
func (s *source) Import(path string) (pkg *types.Package, err error) {
	within, own := strings.CutPrefix(path, module)
	if !own {
		return nil, errors.ErrUnsupported
	}
	if s.packages[path] == nil {
		s.packages[path], err = s.read(filepath.Join(s.root, within), path)
	}
	return s.packages[path], err
}

func (s *source) read(dir, path string) (*types.Package, error) {
	listed, err := build.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	var files []*ast.File
	for _, name := range listed.GoFiles {
		file, err := parser.ParseFile(s.files, filepath.Join(dir, name), nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	// Errors are left to the compiler: other packages are missing here, and so may be what is yet to be generated.
	pkg, _ := (&types.Config{Importer: s, Error: func(error) {}}).Check(path, s.files, files, &s.Info)
	s.own = nil
	for _, file := range files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				s.functions[s.Defs[f.Name]], s.own = f, append(s.own, f)
			}
		}
	}
	return pkg, nil
}

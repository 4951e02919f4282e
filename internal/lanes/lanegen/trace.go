package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"slices"
	"strings"

	"zawa/internal/lanes"
)

const width = lanes.Width

// value is what an expression comes to: an *op for a float or a bool, an int, a place, or one of the three below.
type value any

type (
	tuple   []value // a struct, an array or several results; it is never changed
	theLane int     // the lane, plus so much
	indices address
)

// tracer runs a kernel on symbols.
type tracer struct {
	*source
	*program
	locals map[types.Object]value
}

// refusal is the panic by which a tracer gives up.
type refusal struct{ error }

func (t *tracer) refuse(n ast.Node, what string) refusal {
	return refusal{fmt.Errorf("%s: a kernel cannot have %s", t.files.Position(n.Pos()), what)}
}

func trace(src *source, decl *ast.FuncDecl) (k *kernel, err error) {
	defer func() {
		if r := recover(); r != nil {
			refused, ok := r.(refusal)
			if !ok {
				panic(r)
			}
			err = refused.error
		}
	}()
	t := &tracer{src, &program{known: map[op]*op{}}, map[types.Object]value{}}
	name, named := strings.CutSuffix(decl.Name.Name, "Lane")
	signature := src.Defs[decl.Name].(*types.Func).Signature()
	params := slices.Collect(signature.Params().Variables())
	if !named || len(params) < 2 || len(params) > 1+mostParams || !is(params[0].Type(), types.Int) {
		panic(t.refuse(decl, fmt.Sprintf("this form: it is nameLane(i int, and 1 to %d more)", mostParams)))
	}
	k = &kernel{name: name, params: params[1:], offsets: []int{0}, masks: signature.Results().Len() > 0, program: t.program}
	args := tuple{theLane(0)}
	for n, p := range k.params {
		at := place{address: address{param: n}, typ: p.Type()}
		if pointer, ok := p.Type().(*types.Pointer); ok {
			at.typ = pointer.Elem()
		} else if _, ok := p.Type().Underlying().(*types.Slice); !ok {
			panic(t.refuse(decl, "an argument that is no pointer or slice"))
		}
		args, k.offsets = append(args, at), append(k.offsets, k.offsets[n]+int(sizes.Sizeof(p.Type())))
	}
	if result := t.inline(decl, args); k.masks {
		t.apply(opReturn, result.(*op))
	}
	t.fuse()
	return k, nil
}

// inline runs a function. Its receiver is the first argument.
func (t *tracer) inline(decl *ast.FuncDecl, args tuple) value {
	signature := t.Defs[decl.Name].(*types.Func).Signature()
	if signature.Recv() != nil {
		t.locals[signature.Recv()], args = args[0], args[1:]
	}
	for n, arg := range args {
		t.locals[signature.Params().At(n)] = arg
	}
	for result := range signature.Results().Variables() {
		t.locals[result] = t.zero(result.Type())
	}
	for _, s := range decl.Body.List {
		if end, ok := s.(*ast.ReturnStmt); ok {
			results := t.evalAll(end.Results)
			if len(results) == 1 {
				return results[0]
			}
			return results
		}
		t.run(s)
	}
	return nil
}

func (t *tracer) run(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.ExprStmt:
		t.eval(s.X)
	case *ast.DeclStmt:
		for _, spec := range s.Decl.(*ast.GenDecl).Specs {
			if v, ok := spec.(*ast.ValueSpec); ok && s.Decl.(*ast.GenDecl).Tok == token.VAR {
				for n, name := range v.Names {
					if t.locals[t.Defs[name]] = t.zero(t.TypeOf(name)); v.Values != nil {
						t.locals[t.Defs[name]] = t.eval(v.Values[n])
					}
				}
			}
		}
	case *ast.AssignStmt:
		values := t.evalAll(s.Rhs)
		if len(values) < len(s.Lhs) {
			values = values[0].(tuple)
		}
		if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
			values = tuple{t.binary(s, s.Tok-token.ADD_ASSIGN+token.ADD, t.eval(s.Lhs[0]), values[0])}
		}
		for n, to := range s.Lhs {
			t.assign(to, values[n])
		}
	case *ast.RangeStmt:
		count, fixed := t.eval(s.X).(int)
		if !fixed {
			panic(t.refuse(s, "a loop over what is not a constant"))
		}
		for n := range count {
			if s.Key != nil {
				t.assign(s.Key, n)
			}
			for _, inner := range s.Body.List {
				t.run(inner)
			}
		}
	default:
		panic(t.refuse(s, "this statement"))
	}
}

func (t *tracer) assign(to ast.Expr, v value) {
	if name, ok := to.(*ast.Ident); ok {
		t.locals[t.ObjectOf(name)] = v
	} else if p, ok := t.locate(to); ok {
		t.write(to, p, v)
	} else {
		whole, path := t.split(to)
		t.assign(whole, replace(t.eval(whole), path, v))
	}
}

// split parts a field or an element of a local value into that value and the way to it.
func (t *tracer) split(e ast.Expr) (whole ast.Expr, path []int) {
	switch e := e.(type) {
	case *ast.SelectorExpr:
		if field := t.Selections[e]; field != nil {
			return e.X, field.Index()
		}
	case *ast.IndexExpr:
		if n, fixed := t.eval(e.Index).(int); fixed {
			return e.X, []int{n}
		}
	}
	panic(t.refuse(e, "this expression"))
}

func replace(whole value, path []int, part value) value {
	if len(path) == 0 {
		return part
	}
	fields := slices.Clone(whole.(tuple))
	fields[path[0]] = replace(fields[path[0]], path[1:], part)
	return fields
}

func (t *tracer) zero(typ types.Type) value {
	var fields tuple
	for _, part := range (place{typ: typ}).parts() {
		fields = append(fields, t.zero(part.typ))
	}
	if fields == nil {
		return t.constant(0)
	}
	return fields
}

func (t *tracer) evalAll(list []ast.Expr) (values tuple) {
	for _, e := range list {
		values = append(values, t.eval(e))
	}
	return values
}

func (t *tracer) eval(e ast.Expr) value {
	if known := t.Types[e]; known.Value != nil {
		x, _ := constant.Float32Val(known.Value)
		if is(known.Type, types.Int) || is(known.Type, types.UntypedInt) {
			return int(x)
		}
		return t.constant(x)
	}
	if p, ok := t.locate(e); ok {
		switch t.TypeOf(e).Underlying().(type) {
		case *types.Pointer, *types.Slice:
			return p
		}
		return t.read(e, p)
	}
	switch e := e.(type) {
	case *ast.Ident:
		if v := t.locals[t.ObjectOf(e)]; v != nil {
			return v
		}
	case *ast.ParenExpr:
		return t.eval(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return t.binary(e, token.SUB, t.constant(0), t.eval(e.X))
		}
	case *ast.BinaryExpr:
		if is(t.TypeOf(e.X), types.Uint32) {
			panic(t.refuse(e, "arithmetic on a seed"))
		}
		return t.binary(e, e.Op, t.eval(e.X), t.eval(e.Y))
	case *ast.CompositeLit:
		return t.compose(e)
	case *ast.CallExpr:
		return t.call(e)
	}
	whole, path := t.split(e)
	v := t.eval(whole)
	for _, n := range path {
		v = v.(tuple)[n]
	}
	return v
}

var operators = map[token.Token]opcode{
	token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv, token.LAND: opAnd, token.LOR: opOr,
	token.LSS: opLess, token.LEQ: opLessEqual, token.GTR: opLess, token.GEQ: opLessEqual,
}

func (t *tracer) binary(at ast.Node, operator token.Token, x, y value) value {
	if whole := wholeNumber(operator, x, y); whole != nil {
		return whole
	}
	code, known := operators[operator]
	a, _ := x.(*op)
	b, _ := y.(*op)
	switch {
	case !known || a == nil || b == nil:
		panic(t.refuse(at, "this use of "+operator.String()))
	case operator == token.GTR || operator == token.GEQ:
		a, b = b, a
	case code == opDiv && b.code == opConstant:
		code, b = opMul, t.constant(1/b.number)
	}
	return t.apply(code, a, b)
}

// wholeNumber works out an index, or returns nil.
func wholeNumber(operator token.Token, x, y value) value {
	a, aFixed := x.(int)
	b, bFixed := y.(int)
	lane, isLane := y.(theLane)
	switch {
	case aFixed && isLane && operator == token.ADD:
		return theLane(a) + lane
	case aFixed && bFixed && operator == token.ADD:
		return a + b
	case aFixed && bFixed && operator == token.MUL:
		return a * b
	}
	return nil
}

func (t *tracer) compose(e *ast.CompositeLit) value {
	fields := t.zero(t.TypeOf(e)).(tuple)
	for n, element := range e.Elts {
		if keyed, ok := element.(*ast.KeyValueExpr); ok {
			all := slices.Collect(t.TypeOf(e).Underlying().(*types.Struct).Fields())
			n, element = slices.Index(all, t.ObjectOf(keyed.Key.(*ast.Ident)).(*types.Var)), keyed.Value
		}
		fields[n] = t.eval(element)
	}
	return fields
}

var intrinsics = map[string]opcode{
	"min": opMin, "max": opMax, lanesPath + ".Sqrt": opSqrt, lanesPath + ".Pick": opPick, lanesPath + ".Signed": opSigned,
}

func (t *tracer) call(e *ast.CallExpr) value {
	name, _ := e.Fun.(*ast.Ident)
	var args tuple
	if selector, ok := e.Fun.(*ast.SelectorExpr); ok {
		if name = selector.Sel; t.Selections[selector] != nil {
			args = tuple{t.receiver(selector)}
		}
	}
	args = append(args, t.evalAll(e.Args)...)
	function := t.Uses[name]
	if function == nil {
		panic(t.refuse(e, "this call"))
	}
	full := function.Name()
	if function.Pkg() != nil {
		full = function.Pkg().Path() + "." + full
	}
	switch code, intrinsic := intrinsics[full]; {
	case full == lanesPath+".Next":
		bits := func(n uint32) *op { return t.constant(math.Float32frombits(n)) }
		return t.apply(opAddWhole, t.apply(opMulWhole, args[0].(*op), bits(lanes.SeedFactor)), bits(lanes.SeedStep))
	case intrinsic && (len(args) <= 2 || code == opPick):
		return t.apply(code, flatten(args)...)
	case t.functions[function] != nil:
		return t.inline(t.functions[function], args)
	}
	panic(t.refuse(e, "this call of "+full))
}

func (t *tracer) receiver(call *ast.SelectorExpr) value {
	method := t.Selections[call]
	_, byPointer := method.Obj().(*types.Func).Signature().Recv().Type().(*types.Pointer)
	p, inMemory := t.locate(call.X)
	switch {
	case len(method.Index()) > 1 || byPointer && !inMemory:
		panic(t.refuse(call, "a promoted method, or a pointer to a local value"))
	case byPointer:
		return p
	case inMemory:
		return t.read(call, p)
	}
	return t.eval(call.X)
}

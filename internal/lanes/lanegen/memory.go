package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
)

const floatBytes, quadBytes = 4, 16

// place is where something lies in a kernel's arguments. It is also the value of a pointer or a slice.
type place struct {
	address
	typ     types.Type
	lane    bool    // it is one lane of an array
	records records // if it is within a record
}

// parts returns the fields of a struct or the elements of an array, and nothing for a number.
func (p place) parts() (parts []place) {
	add := func(t types.Type, offset int64) {
		part := p
		part.typ, part.offset = t, p.offset+int(offset)
		parts = append(parts, part)
	}
	switch t := p.typ.Underlying().(type) {
	case *types.Struct:
		var fields []*types.Var
		for field := range t.Fields() {
			fields = append(fields, field)
		}
		for i, offset := range sizes.Offsetsof(fields) {
			add(fields[i].Type(), offset)
		}
	case *types.Array:
		for i := range t.Len() {
			add(t.Elem(), i*sizes.Sizeof(t.Elem()))
		}
	}
	return parts
}

// locate returns the place that an expression names or points to, unless it is a local value.
func (t *tracer) locate(e ast.Expr) (p place, ok bool) {
	switch e := e.(type) {
	case *ast.Ident:
		p, ok = t.locals[t.ObjectOf(e)].(place)
	case *ast.ParenExpr:
		return t.locate(e.X)
	case *ast.StarExpr:
		return t.locate(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return t.locate(e.X)
		}
	case *ast.SelectorExpr:
		if p, ok = t.locate(e.X); ok {
			for _, field := range t.Selections[e].Index() {
				p = p.parts()[field]
			}
		}
	case *ast.IndexExpr:
		if p, ok = t.locate(e.X); ok {
			p = t.element(p, e.Index)
		}
	}
	return p, ok
}

func (t *tracer) element(of place, index ast.Expr) place {
	slice, isSlice := of.typ.Underlying().(*types.Slice)
	switch i := t.eval(index).(type) {
	case int:
		if !isSlice {
			return of.parts()[i]
		}
	case theLane:
		if parts := of.parts(); len(parts) >= int(i)+width && int(i)%width == 0 && parts[0].parts() == nil && of.records.size == 0 {
			parts[i].lane = true
			return parts[i]
		}
	case indices:
		if isSlice && sizes.Sizeof(slice.Elem())%quadBytes == 0 {
			return place{address: of.address, typ: slice.Elem(), records: records{address(i), int(sizes.Sizeof(slice.Elem()))}}
		}
	}
	panic(t.refuse(index, "this index"))
}

func (t *tracer) read(e ast.Expr, p place) value {
	if parts := p.parts(); parts != nil {
		var fields tuple
		for _, part := range parts {
			fields = append(fields, t.read(e, part))
		}
		return fields
	}
	switch {
	case p.lane && is(p.typ, types.Int32):
		return indices(p.address)
	case !is(p.typ, types.Float32) && !is(p.typ, types.Uint32):
		panic(t.refuse(e, "a value of type "+p.typ.String()))
	case p.records.size > 0:
		var quad [4]*op
		for lane := range quad {
			quad[lane] = t.add(op{code: opFetch, at: address{p.param, p.offset &^ (quadBytes - 1)}, records: p.records, lane: lane})
		}
		return t.transpose(quad)[p.offset%quadBytes/floatBytes]
	case p.lane:
		return t.add(op{code: opLoad, at: p.address})
	default:
		return t.add(op{code: opUniform, at: p.address})
	}
}

func (t *tracer) write(e ast.Expr, p place, v value) {
	floats := flatten(v)
	switch {
	case p.lane && len(floats) == 1:
		t.add(op{code: opStore, at: p.address, args: [3]*op{floats[0]}})
		t.known[op{code: opLoad, at: p.address}] = floats[0]
	case p.records.size > 0 && len(floats)*floatBytes == p.records.size:
		for n := 0; n < len(floats); n += 4 {
			for lane, quad := range t.transpose([4]*op(floats[n:])) {
				t.add(op{code: opPut, at: address{p.param, n * floatBytes}, records: p.records, lane: lane, args: [3]*op{quad}})
			}
		}
		maps.DeleteFunc(t.known, func(o op, _ *op) bool { return o.code == opFetch && o.at.param == p.param })
	default:
		panic(t.refuse(e, "writing to what is neither a lane nor a whole record"))
	}
}

func flatten(v value) (floats []*op) {
	switch v := v.(type) {
	case *op:
		return []*op{v}
	case tuple:
		for _, field := range v {
			floats = append(floats, flatten(field)...)
		}
	}
	return floats
}

func is(t types.Type, kind types.BasicKind) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Kind() == kind
}

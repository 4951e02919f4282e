package main

import "slices"

type opcode uint8

const (
	// These have a home in memory, so they are loaded when they are needed, and never spilled.
	opConstant opcode = iota
	opUniform
	opLoad

	opStore
	opFetch // four floats of the record of a lane; on AVX2 also of the lane four on
	opPut   // the reverse
	opReturn

	opAdd
	opSub
	opMul
	opDiv
	opMin
	opMax
	opSqrt
	opSigned // from int32
	opAddWhole
	opMulWhole
	opLess
	opLessEqual
	opAnd
	opOr
	opZipLow  // a0 b0 a1 b1, in each four lanes
	opZipHigh // a2 b2 a3 b3

	// These overwrite their first operand.
	opMulAdd // a + b·c
	opMulSub // a − b·c
	opPick   // b where a, or else c
)

// address is so many bytes into what an argument points to.
type address struct{ param, offset int }

// records are those of a slice that some indices choose.
type records struct {
	indices address
	size    int
}

// op is one operation on vectors, and stands for its result.
type op struct {
	code    opcode
	args    [3]*op
	number  float32
	at      address
	records records
	lane    int
}

func (o *op) hasHome() bool { return o.code <= opLoad }

func (o *op) hasEffect() bool { return o.code == opStore || o.code == opPut || o.code == opReturn }

// commutes reports whether the last two operands may change places.
func (o *op) commutes() bool {
	return o.code == opAdd || o.code == opMul || o.code == opMulAdd || o.code == opMulSub
}

func (o *op) operands() []*op {
	if n := slices.Index(o.args[:], nil); n >= 0 {
		return o.args[:n]
	}
	return o.args[:]
}

// program is operations in order. None is there twice.
type program struct {
	ops   []*op
	known map[op]*op
}

func (p *program) add(o op) *op {
	if p.known[o] == nil || o.hasEffect() {
		p.known[o] = &o
		p.ops = append(p.ops, &o)
	}
	return p.known[o]
}

func (p *program) apply(code opcode, args ...*op) *op {
	o := op{code: code}
	copy(o.args[:], args)
	return p.add(o)
}

func (p *program) constant(x float32) *op { return p.add(op{code: opConstant, number: x}) }

// transpose turns four floats of each of four records into a vector for each float, or back.
func (p *program) transpose(v [4]*op) [4]*op {
	for range 2 {
		v = [4]*op{p.apply(opZipLow, v[0], v[2]), p.apply(opZipHigh, v[0], v[2]), p.apply(opZipLow, v[1], v[3]), p.apply(opZipHigh, v[1], v[3])}
	}
	return v
}

// prune drops what has no effect, and returns how often each result is used.
func (p *program) prune() map[*op]int {
	uses := map[*op]int{}
	dead := func(o *op) bool { return uses[o] == 0 && !o.hasEffect() }
	for _, o := range slices.Backward(p.ops) {
		if !dead(o) {
			for _, arg := range o.operands() {
				uses[arg]++
			}
		}
	}
	p.ops = slices.DeleteFunc(p.ops, dead)
	return uses
}

// fuse joins each product to the sum that alone uses it.
func (p *program) fuse() {
	uses := p.prune()
	lone := func(o *op) bool { return o.code == opMul && uses[o] == 1 }
	for _, o := range p.ops {
		switch a, b := o.args[0], o.args[1]; {
		case o.code == opAdd && lone(b):
			o.code, o.args = opMulAdd, [3]*op{a, b.args[0], b.args[1]}
		case o.code == opAdd && lone(a):
			o.code, o.args = opMulAdd, [3]*op{b, a.args[0], a.args[1]}
		case o.code == opSub && lone(b):
			o.code, o.args = opMulSub, [3]*op{a, b.args[0], b.args[1]}
		}
	}
	p.prune()
}

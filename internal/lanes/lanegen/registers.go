package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// mostParams is how many arguments, after the lane, NEON keeps in registers.
const mostParams = 8

// inMemory stands for the register of an operand that is read in place.
const inMemory = -1

// machine prints instructions for one processor. Vector registers go by number.
type machine interface {
	registers() int
	// frame returns the bytes of stack for so many spilled vectors.
	frame(slots int) int
	begin()
	end()
	emit(o *op, to int, from []int)
	move(to, from int)
	spill(slot, from int)
	restore(to, slot int)
	// inPlace has the next instruction read its last operand from a slot, or with none from its home, if it can.
	inPlace(o *op, slot int) bool
}

// listing is the assembly of one kernel, and the constants of all.
type listing struct {
	strings.Builder
	*kernel
	constants []float32
	aimed     records // those whose addresses are in registers
	aimedAt   int     // the argument that holds them
}

func (l *listing) line(format string, args ...any) { fmt.Fprintf(l, "\t"+format+"\n", args...) }

// offsetOf returns where a number lies among the constants.
func (l *listing) offsetOf(x float32) int {
	if !slices.Contains(l.constants, x) {
		l.constants = append(l.constants, x)
	}
	return floatBytes * slices.Index(l.constants, x)
}

// argument names an argument's pointer on the stack.
func (l *listing) argument(n int) string {
	name := l.params[n].Name()
	if l.offsets[n+1]-l.offsets[n] > 8 {
		name += "_base"
	}
	return fmt.Sprintf("%s+%d(FP)", name, l.offsets[n])
}

func (l *listing) result() string { return fmt.Sprintf("mask+%d(FP)", l.offsets[len(l.params)]) }

// mustAim reports whether an operation needs other records than the last did.
func (l *listing) mustAim(o *op) bool {
	same := l.aimed == o.records && l.aimedAt == o.at.param
	l.aimed, l.aimedAt = o.records, o.at.param
	return !same
}

func assemble(kernels []*kernel, m machine, l *listing) string {
	var text strings.Builder
	text.WriteString(header + "//go:build !purego\n\n#include \"textflag.h\"\n")
	for _, k := range kernels {
		l.Reset()
		l.kernel, l.aimed = k, records{}
		m.begin()
		slots := allocate(k.program.ops, m)
		m.end()
		size := k.offsets[len(k.params)]
		if k.masks {
			size++
		}
		fmt.Fprintf(&text, "\nTEXT ·%sVector(SB), 0, $%d-%d\n%s", k.name, m.frame(slots), size, l)
	}
	text.WriteString("\n")
	for n, x := range l.constants {
		fmt.Fprintf(&text, "DATA constants<>+%d(SB)/4, $%#08x // %g\n", floatBytes*n, math.Float32bits(x), x)
	}
	fmt.Fprintf(&text, "GLOBL constants<>(SB), RODATA|NOPTR, $%d\n", floatBytes*max(len(l.constants), 1))
	return text.String()
}

// allocator gives up the register whose value is needed last (Belady 1966).
type allocator struct {
	machine
	uses  map[*op][]int // the steps that are yet to use each value
	holds []*op         // in each register
	slots []*op         // on the stack
	moved map[*op]bool  // loads whose home has been overwritten
}

// allocate prints the operations, and returns how many slots they need on the stack.
func allocate(ops []*op, m machine) int {
	a := &allocator{machine: m, uses: map[*op][]int{}, holds: make([]*op, m.registers()), moved: map[*op]bool{}}
	loads := map[address]*op{}
	for step, o := range ops {
		for _, arg := range o.operands() {
			a.uses[arg] = append(a.uses[arg], step)
		}
	}
	for _, o := range ops {
		if old := loads[o.at]; o.code == opStore && a.live(old) {
			a.fetch(old, nil)
			a.moved[old] = true
		}
		if o.code == opLoad {
			loads[o.at] = o
		} else if !o.hasHome() {
			a.step(o)
		}
	}
	return len(a.slots)
}

func (a *allocator) live(o *op) bool { return len(a.uses[o]) > 0 }

func (a *allocator) step(o *op) {
	var from []int
	args := o.operands()
	last := len(args) - 1
	if o.commutes() && slices.Contains(a.holds, args[last]) && !slices.Contains(a.holds, args[last-1]) {
		args = append(slices.Clone(args[:last-1]), args[last], args[last-1])
	}
	for n, arg := range args {
		if n == last && n > 0 && o.code != opPick && a.notWorthARegister(arg) && a.inPlace(arg, slices.Index(a.slots, arg)) {
			from = append(from, inMemory)
		} else {
			from = append(from, a.fetch(arg, from))
		}
	}
	for _, arg := range o.operands() {
		a.uses[arg] = a.uses[arg][1:]
	}
	to := -1
	switch {
	case o.hasEffect():
	case o.code < opMulAdd:
		to = a.vacate(nil) // an operand may be spilled, as that comes before the instruction
	case a.live(o.args[0]):
		to = a.vacate(from)
		a.move(to, from[0])
	default:
		to = from[0]
	}
	if a.emit(o, to, from); to >= 0 {
		a.holds[to] = o
	}
}

// notWorthARegister reports whether a value is in none, and would hardly keep one until its next use.
func (a *allocator) notWorthARegister(o *op) bool {
	const spare = 3 // for the results on the way there
	if len(a.uses[o]) == 1 {
		return !slices.Contains(a.holds, o)
	}
	sooner := 0
	for _, held := range a.holds {
		if a.live(held) && a.uses[held][0] < a.uses[o][1] {
			sooner++
		}
	}
	return !slices.Contains(a.holds, o) && sooner+spare >= len(a.holds)
}

// fetch brings a value into a register, and leaves those that are busy alone.
func (a *allocator) fetch(o *op, busy []int) int {
	r := slices.Index(a.holds, o)
	if r >= 0 {
		return r
	}
	r = a.vacate(busy)
	if slot := slices.Index(a.slots, o); slot >= 0 {
		a.restore(r, slot)
	} else {
		a.emit(o, r, nil)
	}
	a.holds[r] = o
	return r
}

func (a *allocator) vacate(busy []int) int {
	best := -1
	for r, o := range a.holds {
		switch {
		case slices.Contains(busy, r):
		case !a.live(o):
			return r
		case best < 0 || a.uses[o][0] > a.uses[a.holds[best]][0]:
			best = r
		}
	}
	if o := a.holds[best]; (!o.hasHome() || a.moved[o]) && !slices.Contains(a.slots, o) {
		slot := slices.IndexFunc(a.slots, func(o *op) bool { return !a.live(o) })
		if slot < 0 {
			slot, a.slots = len(a.slots), append(a.slots, nil)
		}
		a.slots[slot] = o
		a.spill(slot, best)
	}
	return best
}

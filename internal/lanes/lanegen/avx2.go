package main

import "fmt"

// avx2 does all lanes in one pass. R14 points to the spilled vectors.
type avx2 struct {
	listing
	loaded  [len(avx2Arguments)]int // the argument in each of those registers
	operand string                  // the next instruction's, if it is in memory
}

const avx2Bytes = width * floatBytes

var (
	avx2Arguments = [...]string{"AX", "BX", "CX", "DX"}
	avx2Records   = [width]string{"SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13"}
	avx2Names     = map[opcode]string{
		opAdd: "VADDPS", opSub: "VSUBPS", opMul: "VMULPS", opDiv: "VDIVPS", opMin: "VMINPS", opMax: "VMAXPS",
		opLess: "VCMPPS $1,", opLessEqual: "VCMPPS $2,", opAnd: "VANDPS", opOr: "VORPS",
		opSqrt: "VSQRTPS", opSigned: "VCVTDQ2PS", opAddWhole: "VPADDD", opMulWhole: "VPMULLD",
		opZipLow: "VUNPCKLPS", opZipHigh: "VUNPCKHPS", opMulAdd: "VFMADD231PS", opMulSub: "VFNMADD231PS",
	}
)

func (*avx2) registers() int { return 16 }

func (*avx2) frame(slots int) int { return (slots + 1) * avx2Bytes }

func (m *avx2) begin() {
	m.loaded = [...]int{-1, -1, -1, -1}
	m.line("LEAQ %d(SP), R14", avx2Bytes-1)
	m.line("ANDQ $%d, R14", -avx2Bytes)
}

func (m *avx2) end() {
	m.line("VZEROUPPER")
	m.line("RET")
}

func (m *avx2) move(to, from int)    { m.line("VMOVAPS Y%d, Y%d", from, to) }
func (m *avx2) spill(slot, from int) { m.line("VMOVAPS Y%d, %d(R14)", from, slot*avx2Bytes) }
func (m *avx2) restore(to, slot int) { m.line("VMOVAPS %d(R14), Y%d", slot*avx2Bytes, to) }

func (m *avx2) memory(at address) string {
	r := at.param % len(avx2Arguments)
	if m.loaded[r] != at.param {
		m.loaded[r] = at.param
		m.line("MOVQ %s, %s", m.argument(at.param), avx2Arguments[r])
	}
	return fmt.Sprintf("%d(%s)", at.offset, avx2Arguments[r])
}

func (m *avx2) inPlace(o *op, slot int) bool {
	switch {
	case slot >= 0:
		m.operand = fmt.Sprintf("%d(R14)", slot*avx2Bytes)
	case o.code == opLoad:
		m.operand = m.memory(o.at)
	default:
		return false
	}
	return true
}

// halves returns the two places that an opFetch or an opPut joins.
func (m *avx2) halves(o *op) (low, high string) {
	if from := o.records.indices; m.mustAim(o) {
		for lane, r := range avx2Records {
			m.line("IMUL3L $%d, %s, %s", o.records.size, m.memory(address{from.param, from.offset + lane*floatBytes}), r)
		}
	}
	base := m.memory(o.at)
	return base + "(" + avx2Records[o.lane] + "*1)", base + "(" + avx2Records[o.lane+width/2] + "*1)"
}

func (m *avx2) emit(o *op, to int, from []int) {
	switch o.code {
	case opConstant:
		m.line("VBROADCASTSS constants<>+%d(SB), Y%d", m.offsetOf(o.number), to)
	case opUniform:
		m.line("VBROADCASTSS %s, Y%d", m.memory(o.at), to)
	case opLoad:
		m.line("VMOVUPS %s, Y%d", m.memory(o.at), to)
	case opStore:
		m.line("VMOVUPS Y%d, %s", from[0], m.memory(o.at))
	case opFetch:
		low, high := m.halves(o)
		m.line("VMOVUPS %s, X%d", low, to)
		m.line("VINSERTF128 $1, %s, Y%d, Y%[2]d", high, to)
	case opPut:
		low, high := m.halves(o)
		m.line("VMOVUPS X%d, %s", from[0], low)
		m.line("VEXTRACTF128 $1, Y%d, %s", from[0], high)
	case opReturn:
		m.line("VMOVMSKPS Y%d, AX", from[0])
		m.line("MOVB AX, %s", m.result())
	case opSqrt, opSigned:
		m.line("%s Y%d, Y%d", avx2Names[o.code], from[0], to)
	case opPick:
		m.line("VBLENDVPS Y%d, Y%d, Y%d, Y%[1]d", to, from[1], from[2])
	default:
		from = from[len(from)-2:]
		last := fmt.Sprint("Y", from[1])
		if from[1] == inMemory {
			last = m.operand
		}
		m.line("%s %s, Y%d, Y%d", avx2Names[o.code], last, from[0], to)
	}
}

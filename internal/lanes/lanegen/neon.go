package main

// neon does four lanes at a time, in two passes. R0 to R7 hold the arguments, and R8 to R15 the same moved on to the
// pass's lanes. R19 to R22 point to records and R23 to the constants. R24 counts the passes, and R25 gathers the result.
type neon struct{ listing }

const neonLanes, neonRecords = 8, 19

// neonCodes are the encodings, with no registers, of instructions that Go's assembler mostly lacks.
var neonCodes = map[opcode]struct {
	name string
	code uint32
}{
	opAdd: {"FADD", 0x4e20d400}, opSub: {"FSUB", 0x4ea0d400}, opMul: {"FMUL", 0x6e20dc00}, opDiv: {"FDIV", 0x6e20fc00},
	opMin: {"FMIN", 0x4ea0f400}, opMax: {"FMAX", 0x4e20f400}, opSqrt: {"FSQRT", 0x6ea1f800},
	opLess: {"FCMGT", 0x6ea0e400}, opLessEqual: {"FCMGE", 0x6e20e400}, opAnd: {"AND", 0x4e201c00}, opOr: {"ORR", 0x4ea01c00},
	opSigned: {"SCVTF", 0x4e21d800}, opAddWhole: {"ADD", 0x4ea08400}, opMulWhole: {"MUL", 0x4ea09c00},
	opZipLow: {"ZIP1", 0x4e803800}, opZipHigh: {"ZIP2", 0x4e807800},
	opMulAdd: {"FMLA", 0x4e20cc00}, opMulSub: {"FMLS", 0x4ea0cc00}, opPick: {"BSL", 0x6e601c00},
}

func (*neon) registers() int { return 32 }

// The first vector of the frame is left to the link register.
func (*neon) frame(slots int) int { return (slots + 1) * quadBytes }

func (m *neon) begin() {
	for n := range m.params {
		m.line("MOVD %s, R%d", m.argument(n), n)
		m.line("MOVD R%d, R%d", n, neonLanes+n)
	}
	m.line("MOVD $constants<>(SB), R23")
	m.line("MOVD $2, R24")
	m.line("MOVD $0, R25")
	m.WriteString("pass:\n")
}

func (m *neon) end() {
	for n := range m.params {
		m.line("ADD $%d, R%d", quadBytes, neonLanes+n)
	}
	m.line("SUB $1, R24")
	m.line("CBNZ R24, pass")
	if m.masks {
		m.line("MOVB R25, %s", m.result())
	}
	m.line("RET")
}

func (m *neon) move(to, from int)    { m.line("VMOV V%d.B16, V%d.B16", from, to) }
func (m *neon) spill(slot, from int) { m.line("FMOVQ F%d, %d(RSP)", from, (slot+1)*quadBytes) }
func (m *neon) restore(to, slot int) { m.line("FMOVQ %d(RSP), F%d", (slot+1)*quadBytes, to) }

func (*neon) inPlace(*op, int) bool { return false }

func (m *neon) broadcast(offset, base, to int) {
	m.line("FMOVS %d(R%d), F%d", offset, base, to)
	m.line("VDUP V%d.S[0], V%[1]d.S4", to)
}

// record returns the register that points to the record of an opFetch or an opPut.
func (m *neon) record(o *op) int {
	if from := o.records.indices; m.mustAim(o) {
		m.line("MOVD $%d, R16", o.records.size)
		for lane := range width / 2 {
			m.line("MOVWU %d(R%d), R17", from.offset+lane*floatBytes, neonLanes+from.param)
			m.line("MADD R16, R%d, R17, R%d", o.at.param, neonRecords+lane)
		}
	}
	return neonRecords + o.lane
}

func (m *neon) emit(o *op, to int, from []int) {
	switch o.code {
	case opConstant:
		m.broadcast(m.offsetOf(o.number), 23, to)
	case opUniform:
		m.broadcast(o.at.offset, o.at.param, to)
	case opLoad:
		m.line("FMOVQ %d(R%d), F%d", o.at.offset, neonLanes+o.at.param, to)
	case opStore:
		m.line("FMOVQ F%d, %d(R%d)", from[0], o.at.offset, neonLanes+o.at.param)
	case opFetch:
		m.line("FMOVQ %d(R%d), F%d", o.at.offset, m.record(o), to)
	case opPut:
		m.line("FMOVQ F%d, %d(R%d)", from[0], o.at.offset, m.record(o))
	case opReturn:
		m.line("LSR $4, R25")
		for lane := range width / 2 {
			m.line("VMOV V%d.S[%d], R16", from[0], lane)
			m.line("BFI $%d, R16, $1, R25", width/2+lane)
		}
	case opSqrt, opSigned:
		m.word(o, to, from[0], 0)
	case opLess, opLessEqual:
		m.word(o, to, from[1], from[0])
	default:
		m.word(o, to, from[len(from)-2], from[len(from)-1])
	}
}

func (m *neon) word(o *op, to, first, second int) {
	c := neonCodes[o.code]
	m.line("WORD $%#08x // %s V%d, V%d, V%d", c.code|uint32(second<<16|first<<5|to), c.name, to, first, second)
}

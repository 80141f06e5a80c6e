package main

import (
	"bytes"
	"fmt"
	"strings"
)

// neon is the machine for arm64, which avo does not cover. Go's assembler knows
// few floating-point vector instructions, so the others are written as words.
type neon struct {
	out    *bytes.Buffer
	params map[string]parameter
	// Registers are handed out in order, and given back at the end of a loop's body.
	gps, vecs, labels int
	// summed is the base and index whose sum the scratch register holds.
	summed [2]gp
}

type parameter struct {
	kind   string
	offset int
}

const (
	scratch = "R19"
	lastGP  = 15 // R16 to R18 belong to the linker and the platform
)

func assembleNEON() []byte {
	out := bytes.NewBufferString(header + "#include \"textflag.h\"\n\n")
	for i := range 4 {
		fmt.Fprintf(out, "DATA numbers<>+%d(SB)/4, $%d\n", 4*i, i)
	}
	out.WriteString("GLOBL numbers<>(SB), RODATA|NOPTR, $16\n")
	for _, r := range routines {
		params, size := layOut(r.params)
		fmt.Fprintf(out, "\n// func %[1]sNEON(%[2]s)\nTEXT ·%[1]sNEON(SB), NOSPLIT, $0-%[3]d\n", r.name, r.params, size)
		r.body(&neon{out: out, params: params})
		out.WriteString("\tRET\n")
	}
	return out.Bytes()
}

// layOut places a parameter list on the stack. No routine's list needs padding.
func layOut(list string) (params map[string]parameter, size int) {
	params = map[string]parameter{}
	var names []string
	for field := range strings.SplitSeq(list, ", ") {
		name, kind, typed := strings.Cut(field, " ")
		names = append(names, name)
		if !typed {
			continue
		}
		for _, name := range names {
			params[name] = parameter{kind, size}
			switch {
			case strings.HasPrefix(kind, "[]"):
				size += 24
			case kind == "uint32":
				size += 4
			default:
				size += 8
			}
		}
		names = nil
	}
	return params, size
}

func (m *neon) emit(format string, args ...any) { fmt.Fprintf(m.out, "\t"+format+"\n", args...) }

// change emits an instruction after which the scratch register cannot be trusted.
func (m *neon) change(format string, args ...any) {
	m.summed = [2]gp{}
	m.emit(format, args...)
}

// word emits an instruction as its encoding, with the registers filled in.
func (m *neon) word(name string, code uint32, dst vec, sources ...vec) {
	code |= uint32(dst)
	operands := fmt.Sprint("V", dst)
	lowestBits := []int{5, 16} // of the fields for the first source and the second
	for i, v := range sources {
		code |= uint32(v) << lowestBits[i]
		operands += fmt.Sprint(", V", v)
	}
	m.emit("WORD $0x%08x // %s %s", code, name, operands)
}

func (*neon) vectorBytes() int     { return 16 }
func (*neon) vectorRegisters() int { return 32 }

// newGP loads a new register.
func (m *neon) newGP(source string) gp {
	m.gps++
	if m.gps > lastGP {
		panic("out of general registers")
	}
	m.change("MOVD %s, R%d", source, m.gps)
	return gp(m.gps)
}

func (m *neon) pointer(param string) gp {
	p := m.params[param]
	if strings.HasPrefix(p.kind, "[]") {
		param += "_base"
	}
	return m.newGP(fmt.Sprintf("%s+%d(FP)", param, p.offset))
}

func (m *neon) length(param string) gp {
	return m.newGP(fmt.Sprintf("%s_len+%d(FP)", param, m.params[param].offset+8))
}

func (m *neon) fetch(src mem) gp      { return m.newGP(m.address(src)) }
func (m *neon) clone(r gp) gp         { return m.newGP(fmt.Sprint("R", r)) }
func (m *neon) zero() gp              { return m.newGP("ZR") }
func (m *neon) advance(r gp, n int)   { m.change("ADD $%d, R%d", n, r) }
func (m *neon) add(r, by gp)          { m.change("ADD R%d, R%d", by, r) }
func (m *neon) scale(r gp, shift int) { m.change("LSL $%d, R%d", shift, r) }

func (m *neon) while(count gp, step int, body func()) {
	m.labels++
	label := m.labels
	gps, vecs := m.gps, m.vecs
	m.change("SUBS $%d, R%d\n\tBLT done%[3]d\nloop%[3]d:", step, count, label)
	body()
	m.change("SUBS $%d, R%d\n\tBGE loop%[3]d\ndone%[3]d:", step, count, label)
	m.advance(count, step)
	m.gps, m.vecs = gps, vecs
}

func (m *neon) vector() vec {
	m.vecs++
	if m.vecs > m.vectorRegisters() {
		panic("out of vector registers")
	}
	return vec(m.vecs - 1)
}

func (m *neon) splat(bits uint64) vec {
	v := m.vector()
	m.change("MOVD $0x%x, %s\n\tVDUP %[2]s, V%d.D2", bits, scratch, v)
	return v
}

func (m *neon) splatParam(param string) vec {
	v := m.vector()
	p := m.params[param]
	move, lanes := "MOVD", "D2"
	if p.kind == "uint32" {
		move, lanes = "MOVWU", "S4"
	}
	m.change("%s %s+%d(FP), %s\n\tVDUP %[4]s, V%d.%s", move, param, p.offset, scratch, v, lanes)
	return v
}

func (m *neon) iota() vec {
	v := m.vector()
	m.change("MOVD $numbers<>(SB), %s\n\tFMOVQ (%[1]s), F%d", scratch, v)
	return v
}

// address returns an operand for a. There is no mode with both an index and an offset.
func (m *neon) address(a mem) string {
	if a.index == 0 {
		return fmt.Sprintf("%d(R%d)", a.offset, a.base)
	}
	pair := [2]gp{a.base, a.index}
	if m.summed != pair {
		m.emit("ADD R%d, R%d, %s", a.index, a.base, scratch)
		m.summed = pair
	}
	return fmt.Sprintf("%d(%s)", a.offset, scratch)
}

func (m *neon) load(dst vec, src mem)  { m.emit("FMOVQ %s, F%d", m.address(src), dst) }
func (m *neon) store(dst mem, src vec) { m.emit("FMOVQ F%d, %s", src, m.address(dst)) }
func (m *neon) move(dst, src vec)      { m.emit("VMOV V%d.B16, V%d.B16", src, dst) }

func (m *neon) broadcast32(dst vec, src mem) { m.broadcast(dst, src, "S4") }
func (m *neon) broadcast64(dst vec, src mem) { m.broadcast(dst, src, "D2") }

func (m *neon) broadcast(dst vec, src mem, lanes string) {
	address := m.address(src)
	if src.offset != 0 {
		m.change("MOVD $%s, %s", address, scratch)
		address = "(" + scratch + ")"
	}
	m.emit("VLD1R %s, [V%d.%s]", address, dst, lanes)
}

func (m *neon) storeSum(dst mem, src vec) {
	for range 2 {
		m.word("FADDP.4S", 0x6e20d400, src, src, src)
	}
	m.emit("FMOVS F%d, %s", src, m.address(dst))
}

func (m *neon) storeNarrow(dst mem, src vec) {
	m.word("FCVTN.2S", 0x0e616800, src, src)
	m.emit("FMOVD F%d, %s", src, m.address(dst))
}

func (m *neon) sqrt32(dst, src vec)       { m.word("FSQRT.4S", 0x6ea1f800, dst, src) }
func (m *neon) intToFloat32(dst, src vec) { m.word("SCVTF.4S", 0x4e21d800, dst, src) }

func (m *neon) intToFloat64(low, high, src vec) {
	m.word("SXTL.2D", 0x0f20a400, low, src)
	m.word("SXTL2.2D", 0x4f20a400, high, src)
	for _, v := range []vec{low, high} {
		m.word("SCVTF.2D", 0x4e61d800, v, v)
	}
}

func (m *neon) shift(dst, src vec, left int) {
	if left > 0 {
		m.emit("VSHL $%d, V%d.S4, V%d.S4", left, src, dst)
	} else {
		m.emit("VUSHR $%d, V%d.S4, V%d.S4", -left, src, dst)
	}
}

func (m *neon) op(code opcode, dst, a, b vec) {
	instruction := [...]struct {
		name string
		code uint32
	}{
		add32:  {"FADD.4S", 0x4e20d400},
		sub32:  {"FSUB.4S", 0x4ea0d400},
		mul32:  {"FMUL.4S", 0x6e20dc00},
		div32:  {"FDIV.4S", 0x6e20fc00},
		min32:  {"FMINNM.4S", 0x4ea0c400},
		max32:  {"FMAXNM.4S", 0x4e20c400},
		fma32:  {"FMLA.4S", 0x4e20cc00},
		fnma32: {"FMLS.4S", 0x4ea0cc00},
		add64:  {"FADD.2D", 0x4e60d400},
		sub64:  {"FSUB.2D", 0x4ee0d400},
		mul64:  {"FMUL.2D", 0x6e60dc00},
		min64:  {"FMINNM.2D", 0x4ee0c400},
		max64:  {"FMAXNM.2D", 0x4e60c400},
		addInt: {"ADD.4S", 0x4ea08400},
		subInt: {"SUB.4S", 0x6ea08400},
		mulInt: {"MUL.4S", 0x4ea09c00},
		minInt: {"SMIN.4S", 0x4ea06c00},
		maxInt: {"SMAX.4S", 0x4ea06400},
		and:    {"AND.16B", 0x4e201c00},
		xor:    {"EOR.16B", 0x6e201c00},
	}[code]
	m.word(instruction.name, instruction.code, dst, a, b)
}

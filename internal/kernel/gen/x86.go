package main

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// x86 is the machine for AVX2 with FMA or, when wide, AVX-512. avo allocates its registers.
type x86 struct {
	*build.Context
	wide    bool
	gps     []reg.GPVirtual
	vecs    []reg.VecVirtual
	labels  int
	numbers operand.Mem
}

func assembleX86() ([]byte, error) {
	ctx := build.NewContext()
	ctx.StaticGlobal("numbers")
	ctx.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range 16 {
		ctx.AppendDatum(operand.U32(i))
	}
	numbers := operand.NewDataAddr(operand.NewStaticSymbol("numbers"), 0)
	for _, set := range []string{"AVX2", "AVX512"} {
		for _, r := range routines {
			ctx.Function(r.name + set)
			ctx.Attributes(attr.NOSPLIT)
			// avo cannot resolve Line without loading the package that it is to complete.
			ctx.SignatureExpr("func(" + strings.NewReplacer("Line64", "[32]float64", "Line", "[32]float32").Replace(r.params) + ")")
			r.body(&x86{Context: ctx, wide: set == "AVX512", gps: []reg.GPVirtual{nil}, numbers: numbers})
			ctx.VZEROUPPER()
			ctx.RET()
		}
	}
	file, err := ctx.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	_, text, _ = bytes.Cut(text, []byte("\n\n")) // avo's own header
	return append([]byte(header), text...), err
}

func (m *x86) vectorBytes() int {
	if m.wide {
		return 64
	}
	return 32
}

func (m *x86) vectorRegisters() int { return m.vectorBytes() / 2 }

func (m *x86) newGP() gp {
	m.gps = append(m.gps, m.GP64())
	return gp(len(m.gps) - 1)
}

func (m *x86) address(a mem) operand.Mem {
	addr := operand.Mem{Base: m.gps[a.base], Disp: a.offset}
	if a.index != 0 {
		addr = addr.Idx(m.gps[a.index], 1)
	}
	return addr
}

func (m *x86) pointer(param string) gp {
	r := m.newGP()
	c := m.Param(param)
	if _, err := c.Base().Resolve(); err == nil {
		c = c.Base()
	}
	m.Load(c, m.gps[r])
	return r
}

func (m *x86) length(param string) gp {
	r := m.newGP()
	m.Load(m.Param(param).Len(), m.gps[r])
	return r
}

func (m *x86) fetch(src mem) gp {
	r := m.newGP()
	m.MOVQ(m.address(src), m.gps[r])
	return r
}

func (m *x86) clone(src gp) gp {
	r := m.newGP()
	m.MOVQ(m.gps[src], m.gps[r])
	return r
}

func (m *x86) zero() gp {
	r := m.newGP()
	m.XORQ(m.gps[r], m.gps[r])
	return r
}

func (m *x86) advance(r gp, n int)   { m.ADDQ(operand.I32(n), m.gps[r]) }
func (m *x86) add(r, by gp)          { m.ADDQ(m.gps[by], m.gps[r]) }
func (m *x86) scale(r gp, shift int) { m.SHLQ(operand.U8(shift), m.gps[r]) }

func (m *x86) while(count gp, step int, body func()) {
	m.labels++
	loop := fmt.Sprint("loop", m.labels)
	done := fmt.Sprint("done", m.labels)
	m.SUBQ(operand.I32(step), m.gps[count])
	m.JL(operand.LabelRef(done))
	m.Label(loop)
	body()
	m.SUBQ(operand.I32(step), m.gps[count])
	m.JGE(operand.LabelRef(loop))
	m.Label(done)
	m.advance(count, step)
}

func (m *x86) vector() vec {
	v := m.YMM()
	if m.wide {
		v = m.ZMM()
	}
	m.vecs = append(m.vecs, v)
	return vec(len(m.vecs) - 1)
}

// half returns the lower half of a vector register.
func (m *x86) half(v vec) reg.Register {
	if m.wide {
		return m.vecs[v].AsY()
	}
	return m.vecs[v].AsX()
}

func (m *x86) splat(bits uint64) vec {
	v := m.vector()
	r := m.GP64()
	m.MOVQ(operand.U64(bits), r)
	if m.wide {
		m.VPBROADCASTQ(r, m.vecs[v])
	} else {
		m.VMOVQ(r, m.vecs[v].AsX())
		m.VPBROADCASTQ(m.vecs[v].AsX(), m.vecs[v])
	}
	return v
}

func (m *x86) splatParam(param string) vec {
	v := m.vector()
	basic, err := m.Param(param).Resolve()
	if err != nil {
		panic(err)
	}
	if basic.Type.Name() == "float64" {
		m.VBROADCASTSD(basic.Addr, m.vecs[v])
	} else {
		m.VBROADCASTSS(basic.Addr, m.vecs[v])
	}
	return v
}

func (m *x86) iota() vec {
	v := m.vector()
	m.VMOVUPS(m.numbers, m.vecs[v])
	return v
}

func (m *x86) load(dst vec, src mem)        { m.VMOVUPS(m.address(src), m.vecs[dst]) }
func (m *x86) broadcast32(dst vec, src mem) { m.VBROADCASTSS(m.address(src), m.vecs[dst]) }
func (m *x86) broadcast64(dst vec, src mem) { m.VBROADCASTSD(m.address(src), m.vecs[dst]) }
func (m *x86) store(dst mem, src vec)       { m.VMOVUPS(m.vecs[src], m.address(dst)) }
func (m *x86) move(dst, src vec)            { m.VMOVAPS(m.vecs[src], m.vecs[dst]) }
func (m *x86) sqrt32(dst, src vec)          { m.VSQRTPS(m.vecs[src], m.vecs[dst]) }
func (m *x86) intToFloat32(dst, src vec)    { m.VCVTDQ2PS(m.vecs[src], m.vecs[dst]) }

func (m *x86) storeSum(dst mem, src vec) {
	v := m.vecs[src]
	t := m.vecs[m.vector()]
	if m.wide {
		m.VEXTRACTF64X4(operand.U8(1), v, t.AsY())
		m.VADDPS(t.AsY(), v.AsY(), v.AsY())
		m.VEXTRACTF32X4(operand.U8(1), v.AsY(), t.AsX())
	} else {
		m.VEXTRACTF128(operand.U8(1), v, t.AsX())
	}
	m.VADDPS(t.AsX(), v.AsX(), v.AsX())
	m.VMOVHLPS(v.AsX(), v.AsX(), t.AsX())
	m.VADDPS(t.AsX(), v.AsX(), v.AsX())
	m.VMOVSHDUP(v.AsX(), t.AsX())
	m.VADDSS(t.AsX(), v.AsX(), v.AsX())
	m.VMOVSS(v.AsX(), m.address(dst))
}

func (m *x86) storeNarrow(dst mem, src vec) {
	if m.wide {
		m.VCVTPD2PS(m.vecs[src], m.half(src))
	} else {
		m.VCVTPD2PSY(m.vecs[src], m.half(src))
	}
	m.VMOVUPS(m.half(src), m.address(dst))
}

func (m *x86) intToFloat64(low, high, src vec) {
	if m.wide {
		m.VEXTRACTF64X4(operand.U8(1), m.vecs[src], m.half(high))
	} else {
		m.VEXTRACTF128(operand.U8(1), m.vecs[src], m.half(high))
	}
	m.VCVTDQ2PD(m.half(src), m.vecs[low])
	m.VCVTDQ2PD(m.half(high), m.vecs[high])
}

func (m *x86) shift(dst, src vec, left int) {
	if left > 0 {
		m.VPSLLD(operand.U8(left), m.vecs[src], m.vecs[dst])
	} else {
		m.VPSRLD(operand.U8(-left), m.vecs[src], m.vecs[dst])
	}
}

func (m *x86) op(code opcode, dst, a, b vec) {
	emit := [...]func(...operand.Op){
		add32: m.VADDPS, sub32: m.VSUBPS, mul32: m.VMULPS, div32: m.VDIVPS, min32: m.VMINPS, max32: m.VMAXPS,
		fma32: m.VFMADD231PS, fnma32: m.VFNMADD231PS,
		add64: m.VADDPD, sub64: m.VSUBPD, mul64: m.VMULPD, min64: m.VMINPD, max64: m.VMAXPD,
		addInt: m.VPADDD, subInt: m.VPSUBD, mulInt: m.VPMULLD, minInt: m.VPMINSD, maxInt: m.VPMAXSD,
		and: m.VANDPS, xor: m.VXORPS,
	}[code]
	emit(m.vecs[b], m.vecs[a], m.vecs[dst])
}

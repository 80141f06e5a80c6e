//go:build !purego

#include "textflag.h"

#define REPEAT(word, X, Y) MOVL $word, AX; VMOVD AX, X; VPBROADCASTD X, Y

// BITS sets a bit of the result for each byte of two vectors that has its high bit set, as far as the line goes (CX bytes).
#define BITS(low, high, result) VPMOVMSKB low, result; VPMOVMSKB high, BX; SHLQ $32, BX; ORQ BX, result; BZHIQ CX, result, result

// UNUSUAL marks the bytes that make a line not plain, or would if they were not separators.
#define UNUSUAL(bytes, result) \
	VPCMPGTB bytes, Y12, result; \
	VPCMPEQB bytes, Y13, Y7; VPOR Y7, result, result; \
	VPCMPEQB bytes, Y14, Y7; VPOR Y7, result, result

// func cutLineAVX2(dst []span, text []byte, start int, sep byte) (cells, quotes int, plain bool)
TEXT ·cutLineAVX2(SB), NOSPLIT, $0-81
	MOVQ         dst_base+0(FP), DI
	MOVQ         text_base+24(FP), SI
	MOVQ         text_len+32(FP), R8
	MOVQ         start+48(FP), R9     // of the block
	MOVBLZX      sep+56(FP), AX
	VMOVD        AX, X10
	VPBROADCASTB X10, Y10
	REPEAT(0x22222222, X11, Y11)      // the quote
	REPEAT(0x21212121, X12, Y12)      // the first byte after the space
	REPEAT(0x2c2c2c2c, X13, Y13)      // the comma
	REPEAT(0x27272727, X14, Y14)      // the apostrophe
	XORL         R10, R10             // the quotes so far
	XORL         R11, R11             // not 0 once a byte is unusual
	MOVL         $64, R12
	MOVL         R9, (DI)

block:
	MOVQ     R8, CX
	SUBQ     R9, CX
	CMPQ     CX, R12
	CMOVQHI  R12, CX
	VMOVDQU  (SI)(R9*1), Y0
	VMOVDQU  32(SI)(R9*1), Y1
	VPCMPEQB Y0, Y11, Y2
	VPCMPEQB Y1, Y11, Y3
	BITS(Y2, Y3, DX)
	POPCNTQ  DX, DX
	ADDQ     DX, R10
	UNUSUAL(Y0, Y2)
	UNUSUAL(Y1, Y3)
	BITS(Y2, Y3, DX)
	VPCMPEQB Y0, Y10, Y2
	VPCMPEQB Y1, Y10, Y3
	BITS(Y2, Y3, AX)
	ANDNQ    DX, AX, DX
	ORQ      DX, R11
	TESTQ    AX, AX
	JZ       next

separator:
	TZCNTQ AX, BX
	ADDL   R9, BX
	MOVL   BX, 4(DI)                  // ends one span
	INCL   BX
	MOVL   BX, 8(DI)                  // and starts the next
	ADDQ   $8, DI
	BLSRQ  AX, AX
	JNZ    separator

next:
	ADDQ R12, R9
	CMPQ R9, R8
	JB   block

	MOVL  R8, 4(DI)
	SUBQ  dst_base+0(FP), DI
	SHRQ  $3, DI
	INCQ  DI
	MOVQ  DI, cells+64(FP)
	MOVQ  R10, quotes+72(FP)
	TESTQ R11, R11
	SETEQ plain+80(FP)
	VZEROUPPER
	RET

// The 32 bytes from lastBytes+n on mask the last n bytes of a vector.
DATA  lastBytes<>+32(SB)/8, $-1
DATA  lastBytes<>+40(SB)/8, $-1
DATA  lastBytes<>+48(SB)/8, $-1
DATA  lastBytes<>+56(SB)/8, $-1
GLOBL lastBytes<>(SB), RODATA|NOPTR, $64

// A vector holds the 32 bytes up to the end of a cell, so each digit's place is fixed once the point is taken out.
//
// func scanDecimalsAVX2(dst []celltext.Decimal, text []byte, cells []span, stride int) int
TEXT ·scanDecimalsAVX2(SB), NOSPLIT, $0-88
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), R8            // cells left
	MOVQ text_base+24(FP), SI
	MOVQ cells_base+48(FP), R9
	MOVQ stride+72(FP), R10
	LEAQ lastBytes<>(SB), R11
	REPEAT(0x2e2e2e2e, X8, Y8)        // '.'
	REPEAT(0x30303030, X9, Y9)        // '0'
	REPEAT(0x09090909, X10, Y10)
	REPEAT(0x010a010a, X11, Y11)      // 10 and 1
	REPEAT(0x00010064, X12, Y12)      // 100 and 1
	REPEAT(0x00012710, X13, Y13)      // 10,000 and 1

cell:
	MOVL  (R9), AX
	MOVL  4(R9), BX                   // the end
	MOVL  BX, CX
	SUBL  AX, CX
	JZ    done
	XORL  DX, DX
	CMPB  (SI)(AX*1), $0x2d           // '-'
	SETEQ DX
	MOVL  DX, 12(DI)
	SUBL  DX, CX                      // the length without the sign
	CMPL  CX, $24
	JA    done

	// Find the last point, and move what is before it up by one byte.
	VMOVDQU   -32(SI)(BX*1), Y0
	VMOVDQU   -33(SI)(BX*1), Y1
	VPCMPEQB  Y0, Y8, Y2
	VPMOVMSKB Y2, AX
	ORL       $1, AX                  // so that there is one, if only before the cell
	BSRL      AX, AX
	XORL      $31, AX                 // the bytes after it
	VMOVDQU   (R11)(AX*1), Y2
	VPBLENDVB Y2, Y0, Y1, Y0
	CMPL      AX, CX
	SBBL      DX, DX                  // −1 if the point is in the cell, and otherwise 0
	ANDL      DX, AX                  // the places
	ADDL      DX, CX                  // the digits
	JZ        done
	CMPL      AX, $19
	JA        done
	MOVL      AX, 8(DI)

	VPSUBB   Y9, Y0, Y0
	VPAND    (R11)(CX*1), Y0, Y0
	VPSUBUSB Y10, Y0, Y1
	VPTEST   Y1, Y1
	JNZ      done                     // a byte is no digit

	// Join the digits to pairs, fours and eights.
	VPMADDUBSW   Y11, Y0, Y0
	VPMADDWD     Y12, Y0, Y0
	VPACKUSDW    Y0, Y0, Y0
	VPMADDWD     Y13, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPEXTRD      $1, X0, AX
	VMOVQ        X1, BX
	CMPL         AX, $1000
	JAE          done                 // over 19 digits
	IMUL3Q       $100000000, AX, AX
	MOVL         BX, CX
	ADDQ         CX, AX
	IMUL3Q       $100000000, AX, AX
	SHRQ         $32, BX
	ADDQ         BX, AX
	MOVQ         AX, (DI)

	ADDQ $16, DI
	LEAQ (R9)(R10*8), R9
	DECQ R8
	JNZ  cell

done:
	MOVQ dst_len+8(FP), AX
	SUBQ R8, AX
	MOVQ AX, ret+80(FP)
	VZEROUPPER
	RET

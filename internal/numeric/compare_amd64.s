//go:build !purego

#include "textflag.h"

// FOUR puts the bits for four values below those in AX. The predicate 13 is "greater or equal".
#define FOUR(offset) VMULPD offset(SI), Y1, Y2; VCMPPD $13, Y0, Y2, Y2; VMOVMSKPD Y2, BX; SHLQ $4, AX; ORQ BX, AX

// func notBelowAVX2(x *[block]float64, pivot, sign float64) uint64
TEXT ·notBelowAVX2(SB), NOSPLIT, $0-32
	MOVQ         x+0(FP), DI
	LEAQ         512(DI), SI
	VBROADCASTSD pivot+8(FP), Y0
	VBROADCASTSD sign+16(FP), Y1
	VMULPD       Y1, Y0, Y0
	XORL         AX, AX

sixteen:
	SUBQ $128, SI
	FOUR(96)
	FOUR(64)
	FOUR(32)
	FOUR(0)
	CMPQ SI, DI
	JA   sixteen

	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET

//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SCAN is scanRun for the entries from CX up to DX. It tests eight at a time, and at least once even for an
// empty run, so that its branch is nearly always guessed right. It writes eight pairs, and keeps those that are close.
#define SCAN(again) \
	SUBQ         CX, DX;                 \
again:                                   \
	CMPQ         DI, room-8(SP);         \
	JGT          full;                   \
	VSUBPS       (R8)(CX*4), Y0, Y5;     \
	VSUBPS       (R9)(CX*4), Y1, Y6;     \
	VSUBPS       (R10)(CX*4), Y2, Y7;    \
	VMULPS       Y5, Y5, Y5;             \
	VMULPS       Y6, Y6, Y6;             \
	VMULPS       Y7, Y7, Y7;             \
	VADDPS       Y6, Y5, Y5;             \
	VADDPS       Y7, Y5, Y5;             \
	VCMPPS       $1, Y4, Y5, Y5;         \
	VMOVMSKPS    Y5, AX;                 \
	MOVL         $8, BX;                 \
	CMPQ         DX, BX;                 \
	CMOVQLT      DX, BX;                 \
	BZHIL        BX, AX, AX;             \
	VPMOVZXBD    (R14)(AX*8), Y5;        \
	VMOVD        CX, X6;                 \
	VPBROADCASTD X6, Y6;                 \
	VPADDD       Y6, Y5, Y5;             \
	VMOVDQU      Y3, (R12)(DI*4);        \
	VMOVDQU      Y5, (R13)(DI*4);        \
	POPCNTL      AX, AX;                 \
	ADDQ         AX, DI;                 \
	ADDQ         $8, CX;                 \
	SUBQ         $8, DX;                 \
	JGT          again

// RUN is SCAN for the nth of the grid's runs.
#define RUN(n, again) \
	MOVQ cells+0(FP), BX;       \
	MOVL cell-16(SP), AX;       \
	ADDL grid_runs+4*n(BX), AX; \
	ANDL grid_mask(BX), AX;     \
	MOVL (R11)(AX*4), CX;       \
	MOVL 12(R11)(AX*4), DX;     \
	SCAN(again)

// func scanFrom(cells *grid, table *[256][8]uint8, entry, end, pairs int) (stopped, found int)
TEXT ·scanFrom(SB), NOSPLIT, $16-56
	MOVQ         cells+0(FP), BX
	MOVQ         table+8(FP), R14
	MOVQ         entry+16(FP), SI
	MOVQ         pairs+32(FP), DI
	MOVQ         grid_x(BX), R8
	MOVQ         grid_y(BX), R9
	MOVQ         grid_z(BX), R10
	MOVQ         grid_start(BX), R11
	MOVQ         grid_first(BX), R12
	MOVQ         grid_second(BX), R13
	VBROADCASTSS grid_square(BX), Y4
	MOVQ         grid_first+8(BX), AX
	SUBQ         $8, AX
	MOVQ         AX, room-8(SP)

next:
	MOVQ         DI, found+48(FP)
	CMPQ         SI, end+24(FP)
	JGE          full
	VBROADCASTSS (R8)(SI*4), Y0
	VBROADCASTSS (R9)(SI*4), Y1
	VBROADCASTSS (R10)(SI*4), Y2
	VMOVD        SI, X3
	VPBROADCASTD X3, Y3
	MOVQ         cells+0(FP), BX
	MOVQ         grid_own(BX), AX
	MOVL         (AX)(SI*4), AX
	MOVL         AX, cell-16(SP)
	LEAQ         1(SI), CX
	MOVL         8(R11)(AX*4), DX
	SCAN(own)
	RUN(0, run0)
	RUN(1, run1)
	RUN(2, run2)
	RUN(3, run3)
	INCQ         SI
	JMP          next

full:
	MOVQ SI, stopped+40(FP)
	VZEROUPPER
	RET

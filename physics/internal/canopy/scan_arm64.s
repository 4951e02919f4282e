//go:build !purego

// The twin of scan_amd64.s.

#include "go_asm.h"
#include "textflag.h"

// Go's assembler lacks these, so they take register numbers: d is the result.
#define OP(code, n, m, d) WORD $((code) | (m)<<16 | (n)<<5 | (d))
#define MINUS(n, m, d)   OP(0x4ea0d400, n, m, d) // FSUB:  d = n − m
#define TIMES(n, m, d)   OP(0x6e20dc00, n, m, d) // FMUL:  d = n·m
#define PLUS(n, m, d)    OP(0x4e20d400, n, m, d) // FADD:  d = n + m
#define SMALLER(n, m, d) OP(0x6ea0e400, m, n, d) // FCMGT: d = all ones where n < m

// CLOSE leaves ones in x where four entries are close to that in V0 to V2.
#define CLOSE(x, y, z) \
	MINUS(x, 0, x); \
	MINUS(y, 1, y); \
	MINUS(z, 2, z); \
	TIMES(x, x, x); \
	TIMES(y, y, y); \
	TIMES(z, z, z); \
	PLUS(x, y, x);  \
	PLUS(x, z, x);  \
	SMALLER(x, 5, x)

// SCAN is scanRun for the entries from R12 up to R13. It writes eight pairs, and keeps those that are close.
#define SCAN(again) \
	SUB    R12, R13;                 \
again:                               \
	CMP    R10, R3;                  \
	BGT    full;                     \
	ADD    R12<<2, R4, R14;          \
	VLD1   (R14), [V16.S4, V17.S4];  \
	ADD    R12<<2, R5, R14;          \
	VLD1   (R14), [V18.S4, V19.S4];  \
	ADD    R12<<2, R6, R14;          \
	VLD1   (R14), [V20.S4, V21.S4];  \
	CLOSE(16, 18, 20);               \
	CLOSE(17, 19, 21);               \
	VUZP1  V17.H8, V16.H8, V16.H8;   \
	VAND   V6.B16, V16.B16, V16.B16; \
	VADDV  V16.H8, V16;              \
	CMP    R23, R13;                 \
	CSEL   LT, R13, R23, R15;        \
	VMOV   V16.H[0], R14;            \
	LSL    R15, R21, R15;            \
	BIC    R15, R14;                 \
	FMOVD  (R1)(R14<<3), F16;        \
	VUXTL  V16.B8, V16.H8;           \
	VUXTL2 V16.H8, V17.S4;           \
	VUXTL  V16.H4, V16.S4;           \
	VDUP   R12, V18.S4;              \
	VADD   V18.S4, V16.S4, V16.S4;   \
	VADD   V18.S4, V17.S4, V17.S4;   \
	ADD    R3<<2, R8, R15;           \
	VST1   [V3.S4, V4.S4], (R15);    \
	ADD    R3<<2, R9, R15;           \
	VST1   [V16.S4, V17.S4], (R15);  \
	FMOVD  R14, F16;                 \
	VCNT   V16.B8, V16.B8;           \
	FMOVD  F16, R14;                 \
	ADD    R14, R3;                  \
	ADD    $8, R12;                  \
	SUBS   $8, R13;                  \
	BGT    again

// RUN is SCAN for the nth of the grid's runs.
#define RUN(n, again) \
	MOVWU (grid_runs+4*n)(R0), R14; \
	ADDW  R11, R14;                 \
	ANDW  R22, R14;                 \
	ADD   R14<<2, R7, R14;          \
	MOVWU (R14), R12;               \
	MOVWU 12(R14), R13;             \
	SCAN(again)

// func scanFrom(cells *grid, table *[256][8]uint8, entry, end, pairs int) (stopped, found int)
TEXT ·scanFrom(SB), NOSPLIT, $0-56
	MOVD  cells+0(FP), R0
	MOVD  table+8(FP), R1
	MOVD  entry+16(FP), R2
	MOVD  end+24(FP), R19
	MOVD  pairs+32(FP), R3
	MOVD  grid_x(R0), R4
	MOVD  grid_y(R0), R5
	MOVD  grid_z(R0), R6
	MOVD  grid_start(R0), R7
	MOVD  grid_first(R0), R8
	MOVD  grid_second(R0), R9
	MOVD  (grid_first+8)(R0), R10
	SUB   $8, R10
	MOVD  grid_own(R0), R20
	MOVD  $-1, R21
	MOVWU grid_mask(R0), R22
	MOVD  $8, R23
	FMOVS grid_square(R0), F5
	VDUP  V5.S[0], V5.S4
	VMOVQ $0x0008000400020001, $0x0080004000200010, V6 // a bit for each lane

next:
	MOVD  R3, found+48(FP)
	CMP   R19, R2
	BGE   full
	FMOVS (R4)(R2<<2), F0
	FMOVS (R5)(R2<<2), F1
	FMOVS (R6)(R2<<2), F2
	VDUP  V0.S[0], V0.S4
	VDUP  V1.S[0], V1.S4
	VDUP  V2.S[0], V2.S4
	VDUP  R2, V3.S4
	VDUP  R2, V4.S4
	MOVWU (R20)(R2<<2), R11
	ADD   $1, R2, R12
	ADD   R11<<2, R7, R14
	MOVWU 8(R14), R13
	SCAN(own)
	RUN(0, run0)
	RUN(1, run1)
	RUN(2, run2)
	RUN(3, run3)
	ADD   $1, R2
	B     next

full:
	MOVD R2, stopped+40(FP)
	RET

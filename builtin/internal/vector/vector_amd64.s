//go:build !purego

#include "textflag.h"

// FOLD reduces the eight lanes of Y and Z into the low lane of X, which is Y's lower half.
#define FOLD(OP, Y, Z, X) \
	OP           Z, Y, Y    \
	VEXTRACTF128 $1, Y, X14 \
	OP           X14, X, X  \
	VUNPCKHPD    X, X, X14  \
	OP           X14, X, X

// func addScaledAVX2(sum, a, b []float64, factor float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-80
	MOVQ         sum_base+0(FP), DI
	MOVQ         sum_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         b_base+48(FP), DX
	VBROADCASTSD factor+72(FP), Y0
	XORQ         AX, AX

loop:
	VMULPD  (DX)(AX*8), Y0, Y1
	VMULPD  32(DX)(AX*8), Y0, Y2
	VADDPD  (SI)(AX*8), Y1, Y1
	VADDPD  32(SI)(AX*8), Y2, Y2
	VMOVUPD Y1, (DI)(AX*8)
	VMOVUPD Y2, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

// TERM folds four weighted deviations into ACC. SIZE with MASK squares or takes the size.
#define TERM(OFFSET, SIZE, MASK, OP, ACC) \
	VMULPD OFFSET(SI)(AX*8), Y2, Y4 \
	VMULPD OFFSET(DX)(AX*8), Y3, Y5 \
	VSUBPD Y5, Y4, Y4               \
	SIZE   MASK, Y4, Y4             \
	VMULPD OFFSET(DI)(AX*8), Y4, Y4 \
	OP     Y4, ACC, ACC

#define REDUCE(LOOP, SIZE, MASK, OP) \
LOOP:                                \
	TERM(0, SIZE, MASK, OP, Y0)  \
	TERM(32, SIZE, MASK, OP, Y1) \
	ADDQ $8, AX                  \
	CMPQ AX, CX                  \
	JLT  LOOP                    \
	FOLD(OP, Y0, Y1, X0)         \
	JMP  done

// func deviationAVX2(norm Norm, weights, a, b []float64, x, y float64) float64
TEXT ·deviationAVX2(SB), NOSPLIT, $0-104
	MOVQ         norm+0(FP), BX
	MOVQ         weights_base+8(FP), DI
	MOVQ         weights_len+16(FP), CX
	MOVQ         a_base+32(FP), SI
	MOVQ         b_base+56(FP), DX
	VBROADCASTSD x+80(FP), Y2
	VBROADCASTSD y+88(FP), Y3
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VPCMPEQQ     Y6, Y6, Y6
	VPSRLQ       $1, Y6, Y6     // all but the sign bit
	XORQ         AX, AX
	CMPQ         BX, $1
	JEQ          sizes
	JGT          greatest
	REDUCE(squares, VMULPD, Y4, VADDPD)
	REDUCE(sizes, VANDPD, Y6, VADDPD)
	REDUCE(greatest, VANDPD, Y6, VMAXPD)

done:
	VMOVSD X0, ret+96(FP)
	VZEROUPPER
	RET

#define STATIONS(OFFSET, OVERLOAD, IDLE) \
	VMOVUPD OFFSET(SI)(AX*8), Y7         \
	VADDPD  OFFSET(DX)(AX*8), Y7, Y7     \
	VMINPD  OFFSET(R8)(AX*8), Y7, Y8     \
	VSUBPD  Y8, Y7, Y7                   \
	VADDPD  Y7, OVERLOAD, OVERLOAD       \
	VSUBPD  Y5, Y8, Y8                   \
	VMAXPD  Y6, Y8, Y9                   \
	VSUBPD  Y8, Y9, Y8                   \
	VADDPD  Y8, IDLE, IDLE               \
	VCMPPD  $4, OFFSET(R9)(AX*8), Y9, Y8 \
	VORPD   Y8, Y4, Y4                   \
	VMOVUPD Y9, OFFSET(DI)(AX*8)

// func workAVX2(next, start, times, windows, former []float64, cycle float64) (overload, idle float64, differs bool)
TEXT ·workAVX2(SB), NOSPLIT, $0-145
	MOVQ         next_base+0(FP), DI
	MOVQ         next_len+8(FP), CX
	MOVQ         start_base+24(FP), SI
	MOVQ         times_base+48(FP), DX
	MOVQ         windows_base+72(FP), R8
	MOVQ         former_base+96(FP), R9
	VBROADCASTSD cycle+120(FP), Y5
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	VXORPD       Y4, Y4, Y4
	VXORPD       Y6, Y6, Y6
	XORQ         AX, AX

loop:
	STATIONS(0, Y0, Y2)
	STATIONS(32, Y1, Y3)
	ADDQ   $8, AX
	CMPQ   AX, CX
	JLT    loop
	FOLD(VADDPD, Y0, Y1, X0)
	FOLD(VADDPD, Y2, Y3, X2)
	VMOVSD X0, overload+128(FP)
	VMOVSD X2, idle+136(FP)
	VPTEST Y4, Y4
	SETNE  differs+144(FP)
	VZEROUPPER
	RET

// func addScaled32AVX2(sum, a, b []float32, factor float32)
TEXT ·addScaled32AVX2(SB), NOSPLIT, $0-76
	MOVQ         sum_base+0(FP), DI
	MOVQ         sum_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         b_base+48(FP), DX
	VBROADCASTSS factor+72(FP), Y0
	XORQ         AX, AX

loop:
	VMULPS  (DX)(AX*4), Y0, Y1
	VADDPS  (SI)(AX*4), Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

// func belowAVX2(values []float32, limit float32, indexes []int32) (count int)
TEXT ·belowAVX2(SB), NOSPLIT, $0-64
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSS limit+24(FP), Y0
	MOVQ         indexes_base+32(FP), DI
	XORQ         AX, AX
	XORQ         R8, R8

loop:
	VCMPPS    $0x1e, (SI)(AX*4), Y0, Y1 // limit > value
	VMOVMSKPS Y1, BX
	TESTL     BX, BX
	JNZ       found

next:
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  loop
	MOVQ R8, count+56(FP)
	VZEROUPPER
	RET

found:
	BSFL BX, DX
	ADDL AX, DX
	MOVL DX, (DI)(R8*4)
	INCQ R8
	LEAL -1(BX), DX
	ANDL DX, BX
	JNZ  found
	JMP  next

// func work16AVX2(next, start, times, windows, former []int16, cycle int16) (overload, idle int32, differs bool)
TEXT ·work16AVX2(SB), NOSPLIT, $0-137
	MOVQ         next_base+0(FP), DI
	MOVQ         next_len+8(FP), CX
	MOVQ         start_base+24(FP), SI
	MOVQ         times_base+48(FP), DX
	MOVQ         windows_base+72(FP), R8
	MOVQ         former_base+96(FP), R9
	MOVWLZX      cycle+120(FP), BX
	VMOVD        BX, X5
	VPBROADCASTW X5, Y5
	VPCMPEQW     Y6, Y6, Y6
	VPSRLW       $15, Y6, Y6 // ones, to add pairs up into 32 bits
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1
	VPXOR        Y4, Y4, Y4
	XORQ         AX, AX

loop:
	VMOVDQU  (SI)(AX*2), Y7
	VPADDW   (DX)(AX*2), Y7, Y7
	VPMINSW  (R8)(AX*2), Y7, Y8
	VPSUBW   Y8, Y7, Y7
	VPMADDWD Y6, Y7, Y7
	VPADDD   Y7, Y0, Y0
	VPSUBUSW Y8, Y5, Y7
	VPMADDWD Y6, Y7, Y7
	VPADDD   Y7, Y1, Y1
	VPSUBUSW Y5, Y8, Y8
	VPXOR    (R9)(AX*2), Y8, Y7
	VPOR     Y7, Y4, Y4
	VMOVDQU  Y8, (DI)(AX*2)
	ADDQ     $16, AX
	CMPQ     AX, CX
	JLT      loop

	VPHADDD      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPHADDD      X0, X0, X0
	VMOVD        X0, BX
	MOVL         BX, overload+128(FP)
	VPEXTRD      $1, X0, BX
	MOVL         BX, idle+132(FP)
	VPTEST       Y4, Y4
	SETNE        differs+136(FP)
	VZEROUPPER
	RET

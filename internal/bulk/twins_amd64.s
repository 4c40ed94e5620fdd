//go:build !purego

#include "textflag.h"

// LANES defines a vector by its eight words.
#define LANES(name, at, a, b, c, d, e, f, g, h) \
	DATA name<>+at+0(SB)/4, $a; DATA name<>+at+4(SB)/4, $b; DATA name<>+at+8(SB)/4, $c; DATA name<>+at+12(SB)/4, $d; \
	DATA name<>+at+16(SB)/4, $e; DATA name<>+at+20(SB)/4, $f; DATA name<>+at+24(SB)/4, $g; DATA name<>+at+28(SB)/4, $h

// SPREAD fills a vector with one word.
#define SPREAD(word, x, y) MOVL $word, AX; VMOVD AX, x; VPBROADCASTD x, y

// BACK takes CX back by n, but not below 0, which is in BX. It leaves the flags for a JGT,
// so that a loop goes from the end to the start, and the last round may overlap.
#define BACK(n) SUBQ $n, CX; CMOVQLT BX, CX

#define ARGS(to, from, n) MOVQ to, DI; MOVQ from, SI; MOVQ n, CX; XORL BX, BX

// func hasAVX2() bool
TEXT ·hasAVX2(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)
	XORL AX, AX
	CPUID
	CMPL AX, $7
	JLT  no
	MOVL $1, AX
	CPUID
	BTL  $27, CX // the system has turned XGETBV on
	JCC  no
	XORL CX, CX
	XGETBV
	ANDL $6, AX  // and saves the vector registers
	CMPL AX, $6
	JNE  no
	MOVL $7, AX
	CPUID
	BTL  $5, BX
	SETCS ret+0(FP)

no:
	RET

// func widen(words *pdp7.Word, chars *charset.Char, n int)
TEXT ·widen(SB), NOSPLIT, $0-24
	ARGS(words+0(FP), chars+8(FP), n+16(FP))

next:
	BACK(16)
	VPMOVZXBD (SI)(CX*1), Y0
	VPMOVZXBD 8(SI)(CX*1), Y1
	VMOVDQU   Y0, (DI)(CX*4)
	VMOVDQU   Y1, 32(DI)(CX*4)
	JGT       next
	VZEROUPPER
	RET

// Packing works within each half of a vector, and this puts its result in order.
LANES(interleaved, 0, 0, 4, 1, 5, 2, 6, 3, 7)
GLOBL interleaved<>(SB), RODATA|NOPTR, $32

// func narrow(chars *charset.Char, words *pdp7.Word, n int)
TEXT ·narrow(SB), NOSPLIT, $0-24
	ARGS(chars+0(FP), words+8(FP), n+16(FP))
	SPREAD(0x3f, X7, Y7)
	VMOVDQU interleaved<>(SB), Y6

next:
	BACK(32)
	VPAND     (SI)(CX*4), Y7, Y0
	VPAND     32(SI)(CX*4), Y7, Y1
	VPAND     64(SI)(CX*4), Y7, Y2
	VPAND     96(SI)(CX*4), Y7, Y3
	VPACKUSDW Y1, Y0, Y0
	VPACKUSDW Y3, Y2, Y2
	VPACKUSWB Y2, Y0, Y0
	VPERMD    Y0, Y6, Y0
	VMOVDQU   Y0, (DI)(CX*1)
	JGT       next
	VZEROUPPER
	RET

// Each word takes three bytes, the last lowest. The high half is loaded from byte 8.
LANES(threes, 0, 0x80000102, 0x80030405, 0x80060708, 0x80090a0b, 0x80040506, 0x80070809, 0x800a0b0c, 0x800d0e0f)
GLOBL threes<>(SB), RODATA|NOPTR, $32

// func packBlock(packed *pdp7.Word, block *charset.Char, words int)
TEXT ·packBlock(SB), NOSPLIT, $0-24
	ARGS(packed+0(FP), block+8(FP), words+16(FP))
	SPREAD(0x3f3f3f3f, X7, Y7)
	SPREAD(0x40014001, X6, Y6) // 1 and 64, for each two bytes
	SPREAD(0x10000001, X5, Y5) // 1 and 4096, for the two halves of a word

next:
	BACK(8)
	LEAQ        (CX)(CX*2), DX
	VMOVDQU     (SI)(DX*1), X0
	VINSERTI128 $1, 8(SI)(DX*1), Y0, Y0
	VPSHUFB     threes<>(SB), Y0, Y0
	VPAND       Y7, Y0, Y0
	VPMADDUBSW  Y6, Y0, Y0
	VPMADDWD    Y5, Y0, Y0
	VMOVDQU     Y0, (DI)(CX*4)
	JGT         next
	VZEROUPPER
	RET

// These close up three bytes of each word, the highest first: in each half, and then the halves.
LANES(closedUp, 0, 0x06000102, 0x090a0405, 0x0c0d0e08, 0, 0x06000102, 0x090a0405, 0x0c0d0e08, 0)
LANES(closedUp, 32, 0, 1, 2, 4, 5, 6, 0, 0)
GLOBL closedUp<>(SB), RODATA|NOPTR, $64

// func unpackBlock(block *charset.Char, packed *pdp7.Word, words int)
TEXT ·unpackBlock(SB), NOSPLIT, $0-24
	ARGS(block+0(FP), packed+8(FP), words+16(FP))
	SPREAD(0x3f, X7, Y7)
	VPSLLD  $8, Y7, Y6
	VPSLLD  $16, Y7, Y5
	VMOVDQU closedUp<>+32(SB), Y4

next:
	BACK(8)
	LEAQ         (CX)(CX*2), DX
	VMOVDQU      (SI)(CX*4), Y0
	VPSLLD       $2, Y0, Y1
	VPSLLD       $4, Y0, Y2
	VPAND        Y7, Y0, Y0
	VPAND        Y6, Y1, Y1
	VPAND        Y5, Y2, Y2
	VPOR         Y1, Y0, Y0
	VPOR         Y2, Y0, Y0
	VPSHUFB      closedUp<>(SB), Y0, Y0
	VPERMD       Y0, Y4, Y0
	VEXTRACTI128 $1, Y0, X1
	VMOVDQU      X0, (DI)(DX*1)
	VMOVQ        X1, 16(DI)(DX*1)
	JGT          next
	VZEROUPPER
	RET

// Of 24 cells, those with one place in their words all lie in different lanes: these.
LANES(everyThird, 0, 0, 3, 6, 1, 4, 7, 2, 5)
LANES(everyThird, 32, 1, 4, 7, 2, 5, 0, 3, 6)
LANES(everyThird, 64, 2, 5, 0, 3, 6, 1, 4, 7)
GLOBL everyThird<>(SB), RODATA|NOPTR, $96

// GATHER joins the cells of one place to Y3. The masks choose the lanes of Y1 and Y2.
#define GATHER(second, third, lanes) \
	VPBLENDD $second, Y1, Y0, Y8; VPBLENDD $third, Y2, Y8, Y8; VPERMD Y8, lanes, Y8; \
	VPSLLD $6, Y3, Y3; VPOR Y8, Y3, Y3

// func packField(packed, field *pdp7.Word, words int)
TEXT ·packField(SB), NOSPLIT, $0-24
	ARGS(packed+0(FP), field+8(FP), words+16(FP))
	SPREAD(0x3f, X7, Y7)
	VMOVDQU everyThird<>(SB), Y4
	VMOVDQU everyThird<>+32(SB), Y5
	VMOVDQU everyThird<>+64(SB), Y6

next:
	BACK(8)
	LEAQ    (CX)(CX*2), DX
	VPAND   (SI)(DX*4), Y7, Y0
	VPAND   32(SI)(DX*4), Y7, Y1
	VPAND   64(SI)(DX*4), Y7, Y2
	VPXOR   Y3, Y3, Y3
	GATHER(0x92, 0x24, Y4)
	GATHER(0x24, 0x49, Y5)
	GATHER(0x49, 0x92, Y6)
	VMOVDQU Y3, (DI)(CX*4)
	JGT     next
	VZEROUPPER
	RET

// The word that each of 24 cells comes from.
LANES(sources, 0, 0, 0, 0, 1, 1, 1, 2, 2)
LANES(sources, 32, 2, 3, 3, 3, 4, 4, 4, 5)
LANES(sources, 64, 5, 5, 6, 6, 6, 7, 7, 7)
GLOBL sources<>(SB), RODATA|NOPTR, $96

// And how far up it lies there.
LANES(shifts, 0, 12, 6, 0, 12, 6, 0, 12, 6)
LANES(shifts, 32, 0, 12, 6, 0, 12, 6, 0, 12)
LANES(shifts, 64, 6, 0, 12, 6, 0, 12, 6, 0)
GLOBL shifts<>(SB), RODATA|NOPTR, $96

#define SCATTER(at, lanes) VPERMD Y0, lanes, Y1; VPSRLVD shifts<>+at(SB), Y1, Y1; VPAND Y7, Y1, Y1; VMOVDQU Y1, at(DI)(DX*4)

// func unpackField(field, packed *pdp7.Word, words int)
TEXT ·unpackField(SB), NOSPLIT, $0-24
	ARGS(field+0(FP), packed+8(FP), words+16(FP))
	SPREAD(0x3f, X7, Y7)
	VMOVDQU sources<>(SB), Y4
	VMOVDQU sources<>+32(SB), Y5
	VMOVDQU sources<>+64(SB), Y6

next:
	BACK(8)
	LEAQ    (CX)(CX*2), DX
	VMOVDQU (SI)(CX*4), Y0
	SCATTER(0, Y4)
	SCATTER(32, Y5)
	SCATTER(64, Y6)
	JGT     next
	VZEROUPPER
	RET

// ROW looks the bytes of Y0 up in sixteen of a table's changes, adds the result to Y1, and
// takes 16, which is in Y6, off each. One that has gone below 0 finds nothing from then on.
#define ROW(at) VBROADCASTI128 at(DX), Y2; VPSHUFB Y0, Y2, Y2; VPXOR Y2, Y1, Y1; VPSUBSB Y6, Y0, Y0

// Loaded from 32 less n, this picks the bytes from n on.
LANES(ramp, 0, 0, 0, 0, 0, 0, 0, 0, 0)
LANES(ramp, 32, -1, -1, -1, -1, -1, -1, -1, -1)
GLOBL ramp<>(SB), RODATA|NOPTR, $64

// func readLines(cards []Card, text []byte, changes *byte) (n, used int)
TEXT ·readLines(SB), NOSPLIT, $0-72
	MOVQ  cards_base+0(FP), DI
	MOVQ  text_base+24(FP), SI
	MOVQ  text_len+32(FP), R8
	ADDQ  SI, R8                // the end of the text
	MOVQ  changes+48(FP), DX
	XORL  R9, R9                // n
	SPREAD(0x10101010, X6, Y6)  // which is also the blank
	SPREAD(0x0a0a0a0a, X5, Y5)
	VPXOR Y7, Y7, Y7

line:
	CMPQ    R9, cards_len+8(FP)
	JGE     done
	LEAQ    80(SI), AX
	CMPQ    AX, R8
	JCC     done
	VMOVDQU Y6, 32(DI)
	VMOVDQU X6, 64(DI)
	XORL    CX, CX

next:
	VMOVDQU   (SI)(CX*1), Y3
	VPSUBSB   Y6, Y3, Y0 // past the control characters
	VPSUBSB   Y6, Y0, Y0
	VPXOR     Y1, Y1, Y1
	ROW(32); ROW(48); ROW(64); ROW(80); ROW(96); ROW(112)
	VPCMPEQB  Y7, Y1, Y2
	VPMOVMSKB Y2, BX
	TESTL     BX, BX
	JNE       stop
	VMOVDQU   Y1, (DI)(CX*1)
	ADDQ      $32, CX
	CMPQ      CX, $64
	JGT       full
	JLT       next
	MOVQ      $48, CX    // the last 32 of 80
	JMP       next

full:
	CMPB 80(SI), $10
	JEQ  taken
	JMP  done

stop:
	// The end is found from the text itself, so that the next line need not wait for the table.
	VPCMPEQB  Y5, Y3, Y3
	VPMOVMSKB Y3, AX
	TESTL     AX, AX
	JEQ       done
	TZCNTL    AX, AX
	TZCNTL    BX, BX
	CMPL      AX, BX
	JNE       done
	LEAQ      ramp<>+32(SB), BX
	SUBQ      AX, BX
	VMOVDQU   (BX), Y2
	VPBLENDVB Y2, Y6, Y1, Y1
	VMOVDQU   Y1, (DI)(CX*1)
	ADDQ      AX, CX

taken:
	LEAQ 1(SI)(CX*1), SI
	ADDQ $80, DI
	INCQ R9
	JMP  line

done:
	SUBQ text_base+24(FP), SI
	MOVQ R9, n+56(FP)
	MOVQ SI, used+64(FP)
	VZEROUPPER
	RET

// func write(text *byte, chars *charset.Char, n int, changes *byte) int
TEXT ·write(SB), NOSPLIT, $0-40
	ARGS(text+0(FP), chars+8(FP), n+16(FP))
	MOVQ   changes+24(FP), DX
	SPREAD(0x3f3f3f3f, X7, Y7)
	SPREAD(0x10101010, X6, Y6)
	VPADDB Y6, Y6, Y5 // the space
	XORL   R8, R8     // the length, once anything has shown

next:
	BACK(32)
	VPAND     (SI)(CX*1), Y7, Y0
	VPXOR     Y1, Y1, Y1
	ROW(0); ROW(16); ROW(32); ROW(48)
	VMOVDQU   Y1, (DI)(CX*1)
	TESTQ     R8, R8
	JNE       measured
	VPCMPEQB  Y5, Y1, Y1
	VPMOVMSKB Y1, AX
	XORL      $-1, AX
	JEQ       measured
	BSRL      AX, AX
	LEAQ      1(CX)(AX*1), R8

measured:
	TESTQ CX, CX
	JNE   next
	MOVQ  R8, ret+32(FP)
	VZEROUPPER
	RET

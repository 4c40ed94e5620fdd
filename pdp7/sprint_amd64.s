//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This is sprint_other.go, with each case as a routine that jumps straight to the next.

#define STATE R13
#define BANK SI
#define FLOORS DI
#define ROUTINES R10 // by op-code and indirect bit
#define LEFT CX
#define EXTRA R11
#define AT DX // the program counter
#define AC R8
#define LINK R9
#define INST BX // the instruction, and then the address that it uses
#define OPERAND (BANK)(INST*4)

#define ROUTINE(name) TEXT name<>(SB), NOSPLIT|NOFRAME, $0-0

#define FETCH \
	ANDL $const_offsetMask, AT; \
	CMPL LEFT, (FLOORS)(AT*4); \
	JLE  floor; \
	MOVL (BANK)(AT*4), INST; \
	MOVL INST, AX; \
	SHRL $12, AX; \
	ANDL $62, AX; \
	JMP  (ROUTINES)(AX*8); \
floor: \
	JMP stop<>(SB)

#define NEXT INCL AT; DECL LEFT; FETCH

#define INCREMENT MOVL OPERAND, AX; INCL AX; ANDL $const_WordMask, AX; MOVL AX, OPERAND

// FOLLOW takes a pointer. Those from 10 to 17 count up first.
#define FOLLOW \
	INCL EXTRA; \
	LEAL -8(INST), AX; \
	CMPL AX, $8; \
	JCC  plain; \
	INCREMENT; \
plain: \
	MOVL OPERAND, INST; \
	ANDL $const_offsetMask, INST

#define ADDRESSED(direct, indirect, work) \
	ROUTINE(direct); ANDL $const_offsetMask, INST; work; NEXT; \
	ROUTINE(indirect); ANDL $const_offsetMask, INST; FOLLOW; work; NEXT

#define LOAD(to) MOVL OPERAND, to; ANDL $const_WordMask, to

#define DO_DAC MOVL AC, OPERAND
#define DO_DZM MOVL $0, OPERAND
#define DO_LAC LOAD(AC)
#define DO_XOR LOAD(AX); XORL AX, AC
#define DO_AND ANDL OPERAND, AC
#define DO_ISZ INCREMENT; JNE same; INCL AT; same: NOP
#define DO_SAD LOAD(AX); CMPL AX, AC; JEQ same; INCL AT; same: NOP
#define DO_JMP LEAL -1(INST), AT; DECL EXTRA
#define DO_TAD LOAD(AX); ADDL AC, AX; MOVL AX, AC; SHRL $18, AX; XORL AX, LINK; ANDL $const_WordMask, AC

#define DO_JMS \
	INCL AT; ANDL $const_offsetMask, AT; \
	MOVL LINK, AX; SHLL $17, AX; ORL AT, AX; ORL sprinter_modes(STATE), AX; \
	MOVL AX, OPERAND; \
	MOVL INST, AT

// It overflows if the sign of the sum, in BX, differs from that of both terms.
#define DO_ADD \
	LOAD(AX); LEAL (AC)(AX*1), BX; MOVL BX, R12; SHRL $18, R12; ADDL R12, BX; ANDL $const_WordMask, BX; \
	XORL BX, AX; XORL BX, AC; ANDL AC, AX; SHRL $17, AX; ORL AX, LINK; \
	MOVL BX, AC

ADDRESSED(dac, dacI, DO_DAC)
ADDRESSED(jms, jmsI, DO_JMS)
ADDRESSED(dzm, dzmI, DO_DZM)
ADDRESSED(lac, lacI, DO_LAC)
ADDRESSED(xor, xorI, DO_XOR)
ADDRESSED(add, addI, DO_ADD)
ADDRESSED(tad, tadI, DO_TAD)
ADDRESSED(isz, iszI, DO_ISZ)
ADDRESSED(and, andI, DO_AND)
ADDRESSED(sad, sadI, DO_SAD)
ADDRESSED(jmp, jmpI, DO_JMP)

ROUTINE(law)
	MOVL INST, AC
	ANDL $const_WordMask, AC
	DECL EXTRA
	NEXT

// IF does one thing if the instruction has a bit.
#define IF(bit, work) TESTL $bit, INST; JEQ 2(PC); work

#define TURN_LEFT LEAL (LINK)(AC*2), AX; MOVL AC, LINK; SHRL $17, LINK; ANDL $const_WordMask, AX; MOVL AX, AC
#define TURN_RIGHT MOVL LINK, AX; SHLL $17, AX; MOVL AC, LINK; ANDL $1, LINK; SHRL $1, AC; ORL AX, AC

#define CLEAR(register) XORL register, register
#define FLIP(bits, register) XORL $bits, register

ROUTINE(opr)
	TESTL $(const_oprHLT|const_oprOAS), INST
	JNE   console
	TESTL $(const_oprReverse|const_oprSNL|const_oprSZA|const_oprSMA), INST
	JNE   conditions

changes:
	TESTL $(const_oprCLA|const_oprCLL|const_oprCMA|const_oprCML), INST
	JEQ   turns
	IF(const_oprCLA, CLEAR(AC))
	IF(const_oprCLL, CLEAR(LINK))
	IF(const_oprCMA, FLIP(const_WordMask, AC))
	IF(const_oprCML, FLIP(1, LINK))

turns:
	MOVL  INST, AX
	ANDL  $(const_oprRAL|const_oprRAR), AX
	CMPL  AX, $const_oprRAR
	JEQ   right
	CMPL  AX, $const_oprRAL
	JNE   done
	TURN_LEFT
	TESTL $const_oprTwice, INST
	JEQ   done
	TURN_LEFT

done:
	DECL EXTRA
	NEXT

right:
	TURN_RIGHT
	TESTL $const_oprTwice, INST
	JEQ   done
	TURN_RIGHT
	JMP   done

conditions:
	// AX gets the bit of each condition that holds.
	CMPL   AC, $1
	SBBL   AX, AX
	ANDL   $const_oprSZA, AX
	IMUL3L $const_oprSNL, LINK, R12
	ORL    R12, AX
	MOVL   AC, R12
	SHRL   $17, R12
	IMUL3L $const_oprSMA, R12, R12
	ORL    R12, AX
	TESTL  INST, AX
	SETNE  AX
	TESTL  $const_oprReverse, INST
	SETNE  R12
	CMPB   AX, R12
	JEQ    changes
	INCL   AT
	JMP    changes

console:
	JMP stop<>(SB)

ROUTINE(stop)
	MOVL LEFT, sprinter_left(STATE)
	MOVL EXTRA, sprinter_extraCycles(STATE)
	MOVL AT, sprinter_pc(STATE)
	MOVL AC, sprinter_ac(STATE)
	MOVL LINK, sprinter_link(STATE)
	RET

// ENTER puts an op-code's routines in the table, each before the one for extend mode.
#define ENTER(op, direct, indirect) \
	DATA routines<>+(32*op)(SB)/8, $direct<>(SB); \
	DATA routines<>+(32*op+8)(SB)/8, $direct<>(SB); \
	DATA routines<>+(32*op+16)(SB)/8, $indirect<>(SB); \
	DATA routines<>+(32*op+24)(SB)/8, $stop<>(SB)

ENTER(const_opCAL, stop, stop)
ENTER(const_opDAC, dac, dacI)
ENTER(const_opJMS, jms, jmsI)
ENTER(const_opDZM, dzm, dzmI)
ENTER(const_opLAC, lac, lacI)
ENTER(const_opXOR, xor, xorI)
ENTER(const_opADD, add, addI)
ENTER(const_opTAD, tad, tadI)
ENTER(const_opXCT, stop, stop)
ENTER(const_opISZ, isz, iszI)
ENTER(const_opAND, and, andI)
ENTER(const_opSAD, sad, sadI)
ENTER(const_opJMP, jmp, jmpI)
ENTER(const_opEAE, stop, stop)
ENTER(const_opIOT, stop, stop)
ENTER(const_opOPR, opr, law)
GLOBL routines<>(SB), RODATA, $512

// func sprintAMD64(s *sprinter)
TEXT ·sprintAMD64(SB), NOSPLIT|NOFRAME, $0-8
	MOVQ    s+0(FP), STATE
	MOVQ    sprinter_bank(STATE), BANK
	MOVQ    sprinter_floors(STATE), FLOORS
	MOVL    sprinter_left(STATE), LEFT
	MOVL    sprinter_pc(STATE), AT
	MOVL    sprinter_ac(STATE), AC
	MOVL    sprinter_link(STATE), LINK
	XORL    EXTRA, EXTRA
	LEAQ    routines<>(SB), ROUTINES
	MOVBLZX sprinter_extended(STATE), AX
	LEAQ    (ROUTINES)(AX*8), ROUTINES
	FETCH

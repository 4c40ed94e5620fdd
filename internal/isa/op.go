package isa

import "github.com/buspak/sdk/pdp7"

// An Op is the first word of an instruction.
type Op = pdp7.Word

// The op-codes. Those from 17401 to 17536 are CAL words; the rest are
// instructions of the processor itself.
const (
	BEGIN      Op = 0o017401
	GOTO       Op = 0o600000
	NOP        Op = 0o740000
	STOP       Op = 0o017500
	CLRSTR     Op = 0o017423
	MV         Op = 0o017411
	MVZ        Op = 0o017412
	MVN        Op = 0o017413
	MVS        Op = 0o017414
	MVX        Op = 0o017415
	SETX       Op = 0o017420
	SETY       Op = 0o017421
	CLZ        Op = 0o017422
	TCE        Op = 0o017456
	SEARCH     Op = 0o017505
	TSS        Op = 0o017457
	IFX        Op = 0o017462
	IFY        Op = 0o017463
	LDCTR      Op = 0o017454
	TSTCTR     Op = 0o017455
	SET        Op = 0o017464
	CLEAR      Op = 0o017465
	TPS        Op = 0o017460
	TAO        Op = 0o017461
	CLRAC      Op = 0o017410
	LOADAC     Op = 0o017501
	DEPAC      Op = 0o017406
	ADDAC      Op = 0o017503
	SUBAC      Op = 0o017403
	MULAC      Op = 0o017404
	DIVAC      Op = 0o017405
	ADDMEM     Op = 0o017523
	SUBMEM     Op = 0o017522
	MULMEM     Op = 0o017524
	DIVMEM     Op = 0o017525
	SHFTL      Op = 0o017506
	SHFTR      Op = 0o017507
	SHFTRR     Op = 0o017510
	EDIT       Op = 0o017416
	MVEDIT     Op = 0o017417
	CMPEQU     Op = 0o017466
	CMPUEQ     Op = 0o017467
	CMPGRT     Op = 0o017471
	CMPLES     Op = 0o017470
	CMPGEQ     Op = 0o017424
	CMPLEQ     Op = 0o017407
	EQUAL      Op = 0o017472
	UNEQUAL    Op = 0o017473
	GREATER    Op = 0o017475
	LESS       Op = 0o017474
	GRTEQU     Op = 0o017477
	LESEQU     Op = 0o017476
	LDIDX      Op = 0o017450
	ADDIDX     Op = 0o017451
	DEPIDX     Op = 0o017453
	LDIDEC     Op = 0o017452
	LDBLIDX    Op = 0o017502
	TYPE       Op = 0o017431
	TYPTXT     Op = 0o017434
	TAB        Op = 0o017433
	TCR        Op = 0o017432
	TYPEIN     Op = 0o017504
	INQUIRY    Op = 0o017530
	RDCRD      Op = 0o017425
	PUNCRD     Op = 0o017426
	PRNLIN     Op = 0o017427
	SPACE      Op = 0o017430
	OPEN       Op = 0o017435
	HIDEN      Op = 0o017446
	LODEN      Op = 0o017447
	ALTTAPE    Op = 0o017526
	REWIND     Op = 0o017440
	RDTAPE     Op = 0o017436
	WRTAPE     Op = 0o017437
	WRTCMP     Op = 0o017533
	SPCREC     Op = 0o017444
	SPCFILE    Op = 0o017445
	BKSREC     Op = 0o017442
	BKSFILE    Op = 0o017443
	ENDPOINT   Op = 0o017527
	WREOF      Op = 0o017441
	OPENDISK   Op = 0o017515
	SEEK       Op = 0o017516
	RDDISK     Op = 0o017517
	WRDISK     Op = 0o017520
	CLOSEDISK  Op = 0o017521
	DUMP       Op = 0o017532
	RETRIEVE   Op = 0o017531
	LDPROG     Op = 0o017536
	CHECKPOINT Op = 0o017534
	RESTART    Op = 0o017535
	GOTOSV     Op = 0o100000
	RETFROM    Op = 0o620000
	EXIT       Op = 0o637511
	EXIT1      Op = 0o637512
	EXIT2      Op = 0o637513
	EXIT3      Op = 0o637514
)

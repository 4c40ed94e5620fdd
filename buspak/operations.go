package buspak

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// An operation is called with the program counter already past its operands. It
// must check all of them before it changes anything.
type operation struct {
	execute func(*Machine, *operands)
	size    pdp7.Addr
}

// operations is indexed by op-code, from isa.FirstCAL.
var operations [isa.LastCAL - isa.FirstCAL + 1]operation

func init() {
	for n := range operations {
		unassigned := isa.FirstCAL + pdp7.Word(n)
		operations[n].execute = func(m *Machine, _ *operands) { m.reportBadOpCode(unassigned) }
	}
	for op, execute := range map[isa.Op]func(*Machine, *operands){
		isa.BEGIN:      (*Machine).begin,
		isa.STOP:       (*Machine).stopProgram,
		isa.CLRSTR:     (*Machine).clrstr,
		isa.MV:         (*Machine).mv,
		isa.MVZ:        (*Machine).mvz,
		isa.MVN:        (*Machine).mvn,
		isa.MVS:        (*Machine).mvs,
		isa.MVX:        (*Machine).mvx,
		isa.SETX:       (*Machine).setx,
		isa.SETY:       (*Machine).sety,
		isa.CLZ:        (*Machine).clz,
		isa.TCE:        (*Machine).tce,
		isa.SEARCH:     (*Machine).search,
		isa.TSS:        (*Machine).tss,
		isa.IFX:        (*Machine).ifx,
		isa.IFY:        (*Machine).ify,
		isa.LDCTR:      (*Machine).ldctr,
		isa.TSTCTR:     (*Machine).tstctr,
		isa.SET:        (*Machine).setSwitch,
		isa.CLEAR:      (*Machine).clearSwitch,
		isa.TPS:        (*Machine).tps,
		isa.TAO:        (*Machine).tao,
		isa.CLRAC:      (*Machine).clrac,
		isa.LOADAC:     (*Machine).loadac,
		isa.DEPAC:      (*Machine).depac,
		isa.ADDAC:      (*Machine).addac,
		isa.SUBAC:      (*Machine).subac,
		isa.MULAC:      (*Machine).mulac,
		isa.DIVAC:      (*Machine).divac,
		isa.ADDMEM:     (*Machine).addmem,
		isa.SUBMEM:     (*Machine).submem,
		isa.MULMEM:     (*Machine).mulmem,
		isa.DIVMEM:     (*Machine).divmem,
		isa.SHFTL:      (*Machine).shftl,
		isa.SHFTR:      (*Machine).shftr,
		isa.SHFTRR:     (*Machine).shftrr,
		isa.EDIT:       (*Machine).editInPlace,
		isa.MVEDIT:     (*Machine).mvedit,
		isa.CMPEQU:     (*Machine).cmpequ,
		isa.CMPUEQ:     (*Machine).cmpueq,
		isa.CMPGRT:     (*Machine).cmpgrt,
		isa.CMPLES:     (*Machine).cmples,
		isa.CMPGEQ:     (*Machine).cmpgeq,
		isa.CMPLEQ:     (*Machine).cmpleq,
		isa.EQUAL:      (*Machine).equal,
		isa.UNEQUAL:    (*Machine).unequal,
		isa.GREATER:    (*Machine).greater,
		isa.LESS:       (*Machine).less,
		isa.GRTEQU:     (*Machine).grtequ,
		isa.LESEQU:     (*Machine).lesequ,
		isa.LDIDX:      (*Machine).ldidx,
		isa.ADDIDX:     (*Machine).addidx,
		isa.DEPIDX:     (*Machine).depidx,
		isa.LDIDEC:     (*Machine).ldidec,
		isa.LDBLIDX:    (*Machine).ldblidx,
		isa.TYPE:       (*Machine).typeField,
		isa.TYPTXT:     (*Machine).typtxt,
		isa.TAB:        (*Machine).tab,
		isa.TCR:        (*Machine).tcr,
		isa.TYPEIN:     (*Machine).typein,
		isa.INQUIRY:    (*Machine).inquiry,
		isa.RDCRD:      (*Machine).rdcrd,
		isa.PUNCRD:     (*Machine).puncrd,
		isa.PRNLIN:     (*Machine).prnlin,
		isa.SPACE:      (*Machine).space,
		isa.OPEN:       (*Machine).openTape,
		isa.HIDEN:      (*Machine).hiden,
		isa.LODEN:      (*Machine).loden,
		isa.ALTTAPE:    (*Machine).alttape,
		isa.REWIND:     (*Machine).rewind,
		isa.RDTAPE:     (*Machine).rdtape,
		isa.WRTAPE:     (*Machine).wrtape,
		isa.WRTCMP:     (*Machine).wrtcmp,
		isa.SPCREC:     (*Machine).spcrec,
		isa.SPCFILE:    (*Machine).spcfile,
		isa.BKSREC:     (*Machine).bksrec,
		isa.BKSFILE:    (*Machine).bksfile,
		isa.ENDPOINT:   (*Machine).endpoint,
		isa.WREOF:      (*Machine).wreof,
		isa.OPENDISK:   (*Machine).opendisk,
		isa.SEEK:       (*Machine).seek,
		isa.RDDISK:     (*Machine).rddisk,
		isa.WRDISK:     (*Machine).wrdisk,
		isa.CLOSEDISK:  (*Machine).closedisk,
		isa.DUMP:       (*Machine).dump,
		isa.RETRIEVE:   (*Machine).retrieve,
		isa.LDPROG:     (*Machine).ldprog,
		isa.CHECKPOINT: (*Machine).checkpoint,
		isa.RESTART:    (*Machine).restartProgram,
	} {
		operations[op-isa.FirstCAL] = operation{execute: execute, size: pdp7.Addr(isa.Decode(op).Size())}
	}
}

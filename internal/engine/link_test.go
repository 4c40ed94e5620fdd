package engine_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/internal/engine"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// runUpTo runs a program whose ops are kept from the start, and returns where it has got to.
func runUpTo(t *testing.T, steps int64, system func(*engine.Engine, *pdp7.CPU) engine.System, program ...pdp7.Word) pdp7.Addr {
	t.Helper()
	e := new(engine.Engine)
	cpu := newCPU(t, append(make([]pdp7.Word, first), program...), e.CAL)
	e.Init(cpu, system(e, cpu))
	for e.WarmUp(); e.Steps < steps; {
		e.Run(steps - e.Steps)
	}
	require.Equal(t, steps, e.Steps)
	return cpu.PC
}

// The MV lands on code, which ends the run, and its own GOTO then takes its window away.
func TestAMoveThatLosesItsWindowAsTheRunEnds(t *testing.T) {
	const x1 = 1 << isa.IndexShift
	pc := runUpTo(t, 6, func(*engine.Engine, *pdp7.CPU) engine.System { return host{} },
		isa.GOTO+first+6,
		isa.MV, 1, first+8, first+6+x1,
		isa.GOTO+first+8,
		isa.NOP,
		isa.GOTO+first+1,
		isa.NOP,
	)
	require.Equal(t, pdp7.Addr(first+9), pc)
}

// A meddler's devices do something behind the engine's back.
type meddler struct {
	host
	meddle func()
}

func (m meddler) Perform(*isa.Instruction, *engine.Operands, []pdp7.Word) bool {
	m.meddle()
	return false
}

func TestADeviceRewritesTheGOTOAfterIt(t *testing.T) {
	pc := runUpTo(t, 7, func(e *engine.Engine, cpu *pdp7.CPU) engine.System {
		uses := 0
		e.Shared = true
		return meddler{meddle: func() {
			if uses++; uses == 3 {
				cpu.Core[first+1] = isa.GOTO + first + 2
			}
		}}
	}, isa.TAB, isa.GOTO+first, isa.NOP)
	require.Equal(t, pdp7.Addr(first+3), pc)
}

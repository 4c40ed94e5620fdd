package asm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

func benchmarkAssemble(b *testing.B, source []byte) {
	b.Helper()
	b.SetBytes(int64(len(source)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := asm.Assemble("t.bp", source); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkAssemblePayroll(b *testing.B) { benchmarkAssemble(b, []byte(payroll(b))) }

// The bytes a second should be about the same at every size.
func BenchmarkAssembleBySize(b *testing.B) {
	for _, routines := range []int{30, 300, 3000} {
		var source strings.Builder
		source.WriteString("title\ndecimal\n")
		for i := range routines {
			fmt.Fprintf(&source, "r%d,\tmv\t2\tf%[1]d\tf%d\t/ a comment\n\t(%[1]d)\n\ttext /abcd/\nf%[1]d,\tf%[1]d+2/\n", i, (i+1)%routines)
		}
		b.Run(fmt.Sprint(routines), func(b *testing.B) { benchmarkAssemble(b, []byte(source.String()+"start\n")) })
	}
}

func BenchmarkLoad(b *testing.B) {
	prog, core := assemble(b, payroll(b)), make([]pdp7.Word, 8192)
	for b.Loop() {
		prog.Load(core)
	}
}

func BenchmarkEval(b *testing.B) {
	prog := assemble(b, payroll(b))
	for b.Loop() {
		if _, err := prog.Eval("gross"); err != nil {
			b.Fatal(err)
		}
	}
}

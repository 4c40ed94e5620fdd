package pdp7_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/buspak/sdk/pdp7"
)

func Example() {
	cpu, err := pdp7.New(pdp7.Config{Teleprinter: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	copy(cpu.Core[0o100:], []pdp7.Word{
		0o220010, // next, lac i 10
		0o741200, //       sna
		0o740040, //       hlt
		0o700406, //       tls
		0o700401, //       tsf
		0o600104, //       jmp .-1
		0o600100, //       jmp next
	})
	copy(cpu.Core[0o200:], []pdp7.Word{'H', 'I', '\n'})
	cpu.Core[0o10] = 0o177
	cpu.PC = 0o100

	stop, err := cpu.Run(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stop.Reason, "at", cpu.PC)
	// Output:
	// HI
	// halted at 00103
}

// The host serves CAL instructions, here by adding their address bits to AC.
func ExampleConfig_cal() {
	cpu, err := pdp7.New(pdp7.Config{
		CAL: func(cpu *pdp7.CPU, instruction pdp7.Word) error {
			cpu.AC = cpu.AC.Add(instruction)
			return nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	copy(cpu.Core, []pdp7.Word{40, 2, 0o740040})
	if _, err := cpu.Run(context.Background(), 0); err != nil {
		log.Fatal(err)
	}
	fmt.Println(cpu.AC.Int())
	// Output: 42
}

// A meter takes 1000 cycles to give a reading.
type meter struct{ reading pdp7.Word }

func (m *meter) IOT(port *pdp7.Port, instruction, ac pdp7.Word) (pdp7.Word, bool, error) {
	skip := instruction&1 != 0 && port.Flag
	if instruction&2 != 0 {
		port.Flag = false
		ac |= m.reading
	}
	if instruction&4 != 0 {
		port.After(1000, func() error {
			m.reading, port.Flag = 230, true
			return nil
		})
	}
	return ac, skip, nil
}

func ExampleCPU_Attach() {
	cpu, err := pdp7.New(pdp7.Config{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := cpu.Attach(0o11, new(meter)); err != nil {
		log.Fatal(err)
	}
	copy(cpu.Core, []pdp7.Word{
		0o701104, // start the meter
		0o701101, // skip if it is ready
		0o600001, // jmp .-1
		0o701112, // read it
		0o740040, // hlt
	})
	if _, err := cpu.Run(context.Background(), 0); err != nil {
		log.Fatal(err)
	}
	fmt.Println(cpu.AC.Int(), "after", cpu.Cycles, "cycles")
	// Output: 230 after 1004 cycles
}

package asm

import (
	"strconv"
	"strings"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A class is what a predefined name means to the parser.
type class uint8

const (
	ordinary    class = iota
	modifier          // i, d and x1 to x15
	unsupported       // reserved, with no known meaning

	busPak    // a Bus-Pak mnemonic
	addressed // a machine instruction that is followed by an address
	complete  // any other machine instruction

	pseudoChar
	pseudoFlex

	pseudoText // this and those below are statements, not parts of a word
	pseudoVariables
	pseudoStart
	pseudoPause
	pseudoOctal
	pseudoDecimal
	pseudoAnelex
	pseudoTeletype
	pseudoFIODEC
)

func (c class) isInstruction() bool { return c >= busPak && c <= complete }
func (c class) hasValue() bool      { return c != unsupported && c < pseudoChar }
func (c class) isStatement() bool   { return c >= pseudoText }

// Two of the operate instructions.
const (
	opLAW pdp7.Word = 0o760000
	opHLT pdp7.Word = 0o740040
)

type mnemonic struct {
	name  string
	value pdp7.Word
}

var addressedMnemonics = []mnemonic{
	{"cal", 0o000000}, {"dac", isa.DAC}, {"jms", 0o100000}, {"dzm", 0o140000},
	{"lac", 0o200000}, {"xor", 0o240000}, {"add", 0o300000}, {"tad", 0o340000},
	{"xct", isa.XCT}, {"isz", 0o440000}, {"and", 0o500000}, {"sad", 0o540000},
	{"jmp", 0o600000}, {"law", opLAW},
}

// reservedMnemonics are the other machine instructions among the manual's
// forbidden labels. Of two names for one word, the disassembler uses the first.
var reservedMnemonics = []mnemonic{
	// Operate.
	{"opr", 0o740000}, {"cma", 0o740001}, {"cml", 0o740002}, {"oas", 0o740004},
	{"ral", 0o740010}, {"rar", 0o740020}, {"hlt", opHLT}, {"xx", opHLT},
	{"sma", 0o740100}, {"sza", 0o740200}, {"snl", 0o740400}, {"skp", 0o741000},
	{"spa", 0o741100}, {"sna", 0o741200}, {"szl", 0o741400}, {"rtl", 0o742010},
	{"rtr", 0o742020}, {"cll", 0o744000}, {"stl", 0o744002}, {"rcl", 0o744010},
	{"rcr", 0o744020}, {"cla", 0o750000}, {"clc", 0o750001}, {"las", 0o750004},
	{"glk", 0o750010}, {"lam", 0o777777},
	// Interrupt and clock.
	{"iot", 0o700000}, {"iof", 0o700002}, {"ion", 0o700042}, {"iors", 0o700314},
	{"clsf", 0o700001}, {"clof", 0o700004}, {"clon", 0o700044},
	// Paper tape reader and punch.
	{"rsf", 0o700101}, {"rsa", 0o700104}, {"rrb", 0o700112}, {"rsb", 0o700144},
	{"psf", 0o700201}, {"pcf", 0o700202}, {"pls", 0o700206},
	// Keyboard and teleprinter.
	{"ksf", 0o700301}, {"krb", 0o700312}, {"tsf", 0o700401}, {"tcf", 0o700402}, {"tls", 0o700406},
	// Type 30D display.
	{"dsf", 0o700501}, {"dxl", 0o700506}, {"dxs", 0o700546}, {"dcf", 0o700601},
	{"dyl", 0o700606}, {"dys", 0o700646}, {"dlb", 0o700706},
	// Type 41 card reader.
	{"crsf", 0o706701}, {"crsa", 0o706704}, {"crrb", 0o706712}, {"crsb", 0o706714},
	// Type 40 card punch.
	{"cpsf", 0o706401}, {"cpcf", 0o706402}, {"cplr", 0o706406}, {"cpse", 0o706442},
	// Type 62 line printer.
	{"lpsf", 0o706501}, {"lpcf", 0o706502}, {"lpse", 0o706506}, {"lpld", 0o706542},
	{"lssf", 0o706601}, {"lscf", 0o706602}, {"lsls", 0o706606},
	// Type 550 DECtape control.
	{"mmdf", 0o707501}, {"mmwr", 0o707504}, {"mmrd", 0o707512}, {"mmef", 0o707541},
	{"mmbf", 0o707601}, {"mmlc", 0o707604}, {"mmrs", 0o707612}, {"mmse", 0o707644},
}

// yieldingMnemonics are not forbidden labels, so a program may define them for itself.
var yieldingMnemonics = []mnemonic{
	// Type 177 extended arithmetic element.
	{"eae", 0o640000}, {"osc", 0o640001}, {"omq", 0o640002}, {"cmq", 0o640004},
	{"lacs", 0o641001}, {"lacq", 0o641002}, {"abs", 0o644000}, {"clq", 0o650000},
	{"lmq", 0o652000}, {"gsm", 0o664000},
	{"mul", 0o653122}, {"muls", 0o657122}, {"div", 0o640323}, {"divs", 0o644323},
	{"idiv", 0o653323}, {"idivs", 0o657323}, {"frdiv", 0o650323}, {"frdivs", 0o654323},
	{"norm", 0o640444}, {"norms", 0o660444},
	{"lrs", 0o640500}, {"lrss", 0o660500}, {"lls", 0o640600}, {"llss", 0o660600},
	{"als", 0o640700}, {"alss", 0o660700},
	// Paper tape, the PDP-7's additions, and the Type 148 memory extension.
	{"rcf", 0o700102}, {"psa", 0o700204}, {"psb", 0o700244},
	{"iton", 0o700062}, {"tts", 0o703301}, {"caf", 0o703302}, {"skp7", 0o703341},
	{"sem", 0o707701}, {"eem", 0o707702}, {"lem", 0o707704}, {"emir", 0o707742},
}

// unsupportedNames are the rest of the forbidden labels.
const unsupportedNames = `
	bar expunge fix noinput nosymbols not punch pundef shift symbols
	bkspc bsr ccl
	gcl glf gpl gpr gsf gsp lat mca mcc mcd mcef mci mcwf mdef mdwf meef mewf
	mief miwf mli mnc mrc mrca mrd mrl mrm mrr mrs msc mscr msef msf msi msur mswf
	mtc mtrs mts mve mwc mwl mwm mwr rcbh rcbl rcdh rcdl rew rtbh rtbl rtdh rtdl
	skr sml spl wef wtbh wtbl wtdh wtdl`

// A nameTable holds predefined names. Once it is built, nothing changes it or its symbols.
type nameTable map[nameKey]*symbol

func (t nameTable) define(name string, c class, value pdp7.Word) *symbol {
	key, _ := keyOf(name)
	t[key] = &symbol{name: name, key: key, origin: reserved, class: c, value: value}
	return t[key]
}

// permanent holds those of a Bus-Pak program.
var permanent = permanentSymbols()

func permanentSymbols() nameTable {
	table := make(nameTable)
	define := table.define
	for i := range isa.Table {
		in := &isa.Table[i]
		define(in.Mnemonic, busPak, in.Op).instruction = in
	}
	for _, m := range addressedMnemonics {
		define(m.name, addressed, m.value)
	}
	for _, m := range reservedMnemonics {
		define(m.name, complete, m.value)
	}
	for _, m := range yieldingMnemonics {
		define(m.name, complete, m.value).origin = yielding
	}
	for name := range strings.FieldsSeq(unsupportedNames) {
		define(name, unsupported, 0)
	}
	define("i", modifier, isa.Indirect)
	define("d", modifier, isa.DoubleIndex)
	for n := 1; n <= 15; n++ {
		define("x"+strconv.Itoa(n), modifier, pdp7.Word(n)<<isa.IndexShift)
	}
	for name, c := range map[string]class{
		"char": pseudoChar, "flex": pseudoFlex, "text": pseudoText, "variables": pseudoVariables,
		"start": pseudoStart, "pause": pseudoPause, "octal": pseudoOctal, "decimal": pseudoDecimal,
		"anelex": pseudoAnelex, "teletype": pseudoTeletype, "fiodec": pseudoFIODEC,
	} {
		define(name, c, 0)
	}
	return table
}

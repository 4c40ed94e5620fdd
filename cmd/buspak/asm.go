package main

import (
	"context"
	"io"

	"github.com/buspak/sdk/asm"
)

func (p *process) asm(_ context.Context, args []string) error {
	var config asm.Config
	var tables []string
	flags := newFlagSet("asm")
	object := flags.String("o", "", "write the object tape to `file`")
	list := flags.Bool("list", false, "print a listing, with the symbols by name and by value")
	disassemble := flags.Bool("disassemble", false, "print the words as source again; the input may be an object tape")
	saveSymbols := flags.String("save-symbols", "", "write the symbol table to `file`")
	flags.Func("symbols", "preload the symbol table in `file`; may be repeated", appendTo(&tables))
	flags.BoolVar(&config.Strict, "strict", false, "make warnings errors")
	sources, err := p.parse(flags, "SOURCE...", args)
	if err != nil {
		return err
	}
	if err := p.checkDistinct(append(sources, tables...), []string{*object, *saveSymbols}); err != nil {
		return err
	}

	for _, path := range tables {
		data, err := p.readWhole(path)
		if err != nil {
			return err
		}
		symbols, err := asm.ReadSymbols(path, data)
		if err != nil {
			return err
		}
		config.Symbols = append(config.Symbols, symbols...)
	}
	prog, err := p.loadProgram(config, sources...)
	if err != nil {
		return err
	}

	stdoutIf := map[bool]string{true: standardStream}
	for _, output := range []struct {
		path    string
		produce func(io.Writer) error
	}{
		{*object, prog.WriteObject},
		{*saveSymbols, func(w io.Writer) error { return asm.WriteSymbols(w, prog.Symbols()) }},
		{stdoutIf[*list], prog.WriteListing},
		{stdoutIf[*disassemble], prog.WriteSource},
	} {
		if err := p.writeWhole(output.path, output.produce); err != nil {
			return err
		}
	}
	return nil
}

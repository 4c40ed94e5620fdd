// Package asm assembles Bus-Pak II and PDP-4/7 machine code.
//
// [Assemble] turns source, as text or as a FIO-DEC paper tape image, into a
// [Program]: the words to load, with their symbols and source lines. A Program
// never changes, so any number of machines and goroutines can share one. It can
// write itself as a listing, an object tape or source, and [ReadObject] reads an
// object tape back.
//
// Every mistake in a source is reported in one run, as an [ErrorList]. Legal
// source that is probably wrong gets [Program.Warnings], which [Config.Strict]
// turns into errors.
//
// The language, the diagnostics and the file formats are in docs/assembler.md.
package asm

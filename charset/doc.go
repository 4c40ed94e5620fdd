// Package charset holds the character codes of Bus-Pak II.
//
// The machine's own code is six-bit BCD. A [Char] knows its zone and numeric parts,
// its place in the collating sequence, its spelling in text, its card [Punches], and
// its codes on the Anelex printer and the Model 28 Teletype. [Parse] and [Text]
// convert whole fields, and [Pack] and [Unpack] put three codes in a word.
//
// For streams, [BCD], [Anelex], [FIODEC], [Teletype] and [SpelledTeletype] are
// encodings of golang.org/x/text, and work in transform chains. An encoder stops at
// a character that the code lacks with an error that wraps a [*RuneError], unless
// it is given to encoding.ReplaceUnsupported. Unlike the decoders of x/text, these
// do not put U+FFFD for a damaged byte: they stop with a [*ByteError].
package charset

package asm

// pieceLength returns how many tokens make up the first piece of an expression:
// as far as a tab, or a space that could stand for one. In "a + 1 -5" the pieces
// are "a + 1" and "-5".
func pieceLength(tokens []token) int {
	depth := 0
	for i := range tokens {
		t := &tokens[i]
		if t.kind.endsExpression() {
			return i
		}
		if i > 0 {
			startsValue := t.kind >= tokName || t.kind == tokOpen ||
				t.kind.isSign() && tokens[i+1].gap == touching
			if t.gap == tabbed || t.gap == spaced && startsValue && depth == 0 && !tokens[i-1].kind.isOperator() {
				return i
			}
		}
		if t.kind == tokOpen {
			depth++
		} else if t.kind == tokClose && depth > 0 {
			depth--
		}
	}
	return len(tokens)
}

// wordLength returns how many tokens make up a word, in which spaces add. It
// stops short of anything that must start a statement of its own, and so does a
// machine instruction when the word is a Bus-Pak one.
func wordLength(tokens []token, isBusPak bool) int {
	n := pieceLength(tokens)
	for n > 0 {
		rest := tokens[n:]
		c := rest[0].class()
		needsAddress := n == 1 && tokens[0].class() == addressed
		if rest[0].gap != spaced || rest[0].kind.endsExpression() || startsStatement(rest) ||
			c == busPak && !needsAddress || c.isInstruction() && isBusPak {
			break
		}
		n += pieceLength(rest)
	}
	return n
}

func startsStatement(t []token) bool {
	return isLabel(t) || isParameter(t) || t[0].class().isStatement()
}

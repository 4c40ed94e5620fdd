package pdp7

const (
	asciiMask   = 0o177
	asciiMark   = 0o200 // the Model 33 always sends its eighth bit as one
	fiveBitMask = 0o37
)

// pollKeyboard looks for a key, unless one is waiting or it is too soon. A key
// stays with the host until the one before is taken, so none is ever overrun.
func (c *CPU) pollKeyboard() error {
	if c.flags.has(keyboard) || c.Cycles < c.due[keyboard] {
		return nil
	}
	key, ok, err := c.receive(keyboard, c.config.Keyboard)
	switch {
	case ok && c.config.Model == PDP4:
		c.key = key & fiveBitMask
		c.flags.add(keyboard)
	case ok:
		c.key = key | asciiMark
		c.flags.add(keyboard)
	case err == nil:
		c.restKeyboard()
	}
	return err
}

func (c *CPU) restKeyboard() { c.due[keyboard] = c.Cycles + c.period(keyboard) }

// keyboardIOT does KRB, and IORS, which shares its device code.
func (c *CPU) keyboardIOT(command Word) {
	if command&pulseClear != 0 {
		if c.flags.has(keyboard) {
			c.restKeyboard()
		}
		c.flags.remove(keyboard)
		c.AC |= Word(c.key)
	}
	if command&pulseStart != 0 {
		c.AC |= c.status()
	}
}

// teleprinterIOT does TCF and TLS.
func (c *CPU) teleprinterIOT(command Word) error {
	if command&pulseClear != 0 {
		c.flags.remove(teleprinter)
	}
	if command&pulseStart == 0 {
		return nil
	}
	char := byte(c.AC & asciiMask)
	if c.config.Model == PDP4 {
		char &= fiveBitMask
	}
	return c.send(teleprinter, c.config.Teleprinter, char)
}

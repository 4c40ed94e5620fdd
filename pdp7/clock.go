package pdp7

// clockIOT does CLON and CLOF.
func (c *CPU) clockIOT(command Word) {
	if command&pulseStart == 0 {
		return
	}
	c.flags.remove(clock)
	if command&iotMode == 0 {
		c.busy.remove(clock)
		return
	}
	// Ticks come from the power line, which keeps its own phase.
	c.start(clock)
	c.due[clock] -= c.Cycles % c.period(clock)
}

// tick counts in location 7 every tick that is due, and raises the flag if the
// count reaches zero.
func (c *CPU) tick() {
	period := c.period(clock)
	ticks := (c.Cycles-c.due[clock])/period + 1
	c.due[clock] += ticks * period
	count := uint64(c.load(clockCounter)) + ticks
	c.store(clockCounter, Word(count))
	if count > uint64(WordMask) {
		c.flags.add(clock)
	}
}

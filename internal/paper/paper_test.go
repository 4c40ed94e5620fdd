package paper

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/journal"
	"github.com/buspak/sdk/pdp7"
)

func TestFormsControl(t *testing.T) {
	var paper strings.Builder
	p := Printer{Device: device.NewPrinter(&paper)}
	line := make([]pdp7.Word, device.LineColumns)
	line[0] = 1
	for _, code := range []pdp7.Word{0o61, 3, 7} { // two lines, the next multiple of six, the next form
		p.Print(line)
		p.Space(code)
	}
	require.NoError(t, Flush(p.Device))
	assert.Equal(t, "1\n\n1\n\n\n\n1\n\f", paper.String())
	assert.Equal(t, Form{}, p.Form)
	assert.ErrorIs(t, fault.Catch(func() { p.Space(0o72) }), fault.ErrOperand)
}

func TestReaderPutsBackAndResumes(t *testing.T) {
	r, card := Reader{Log: new(Taken)}, make([]pdp7.Word, device.CardColumns)
	read := func() string {
		if r.Read(card, new(fault.Progress), false) {
			return "end"
		}
		return charset.Text(card[:1])
	}
	r.Load(device.NewCardReader(strings.NewReader("A\nB\nC\n")))
	r.Resume(Position{Cards: 1}, journal.Deck{}, true)
	assert.Equal(t, "B", read())
	r.Log.PutBack(&r, nil)
	assert.Equal(t, Position{Cards: 1}, r.Consumed())
	assert.Equal(t, []string{"B", "C", "end"}, []string{read(), read(), read()})
	assert.Equal(t, fault.Wait{Cause: fault.ErrNoCards}, fault.Catch(func() { read() }))
}

func TestTypeInWaitsAndGoesOn(t *testing.T) {
	var keys device.Keyboard
	c, typed, to := Console{Device: device.NewTeleprinter(&keys, nil)}, new(fault.Progress), make([]pdp7.Word, 4)
	_, _ = keys.Write([]byte("\nAX\b"))
	assert.Equal(t, fault.Wait{Cause: device.ErrNoKey}, fault.Catch(func() { c.TypeIn(to, typed) }))
	_, _ = keys.Write([]byte("b\n"))
	assert.Equal(t, "AB", charset.Text(to[:c.TypeIn(to, typed)]))
}

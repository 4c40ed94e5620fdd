package paper

import (
	"errors"
	"fmt"

	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/pdp7"
)

// A Punch is the card punch.
type Punch struct {
	Device device.CardPunch // or nil
	card   device.Card
}

// Punch is PUNCRD. After PNR, it passes over the card unless repunch.
func (p *Punch) Punch(from []pdp7.Word, try *fault.Progress, repunch bool) {
	if p.Device == nil {
		fault.Raisef(fault.ErrNoDevice, "the card punch")
	}
	if afterPNR := try.Started; !afterPNR || repunch {
		bulk.Narrow(p.card[:], from)
		err := p.Device.PunchCard(&p.card)
		if try.Started = errors.Is(err, device.ErrNotReady); try.Started {
			fault.Raise(fault.Report("PNR", fmt.Errorf("card punch: %w", err)))
		}
		fault.Of("card punch", err)
	}
}

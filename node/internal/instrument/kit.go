package instrument

import (
	"cmp"
	"math"
	"slices"

	"zawa/dsp"
	"zawa/physics"
)

const (
	// voiceModes is the size of every voice's own bank. A larger body brings banks of its own, with
	// about kitModes in all. When those are in use, further notes get the body's strongest modes only.
	voiceModes = 256
	kitModes   = 32_768
)

// Kit is a body made ready to play. Only one goroutine may play it.
type Kit struct {
	parts []part
	pitch float64       // Hz
	drop  *physics.Drop // if it falls

	banks []*dsp.Bank // the large ones not in use
	modes []dsp.Mode  // scratch
	gains []float64   // scratch
}

// part has its voiceModes strongest modes first.
type part struct {
	physics.Part
	blow []float64 // for each of Tap, the spectrum of a blow at velocity 1
	twin []int     // for each of Scrape, the one of Tap that has its frequency, or −1

	// The factors on white noise that give each model an RMS of the root sum of its squared gains.
	tapNoise, scrapeNoise float64
}

// Prepare makes a body ready to play. It allocates, so it is not for the audio side.
func Prepare(body physics.Body, rate float64) *Kit {
	body = body.Complete()
	k, largest := &Kit{pitch: body.Pitch}, 0
	for _, p := range body.Parts {
		k.parts = append(k.parts, preparePart(p, rate))
		largest = max(largest, len(p.Tap), len(p.Scrape))
	}
	k.modes, k.gains = make([]dsp.Mode, largest), make([]float64, largest)
	if largest > voiceModes {
		k.banks = make([]*dsp.Bank, min(max(kitModes/largest, 2), maxRinging))
		for i := range k.banks {
			k.banks[i] = dsp.NewBank(rate, largest)
		}
	}
	return k
}

// PrepareDrop is Prepare for Drop events.
func PrepareDrop(drop physics.Drop, rate float64) *Kit {
	k := Prepare(physics.Body{Parts: []physics.Part{drop.Impact}}, rate)
	k.drop = &drop
	return k
}

// For returns a Kit for a limb that falls on the same ground as this one's object, or nil if there is none. It allocates.
func (k *Kit) For(l *physics.Limb, rate float64) *Kit {
	if k == nil || k.drop == nil {
		return nil
	}
	return PrepareDrop(k.drop.Of(l), rate)
}

func preparePart(from physics.Part, rate float64) part {
	p := part{Part: from, tapNoise: noiseScale(from.Tap, rate), scrapeNoise: noiseScale(from.Scrape, rate)}
	p.Tap, p.Scrape, p.Shapes = nil, nil, nil
	tapAt := make(map[float64]int, len(from.Tap)) // counted from 1
	for _, i := range playingOrder(from.Tap) {
		p.Tap = append(p.Tap, from.Tap[i])
		tapAt[from.Tap[i].Hz] = len(p.Tap)
		p.blow = append(p.blow, physics.BlowSpectrum(from.Tap[i].Hz*p.Contact))
		if len(from.Shapes) == len(from.Tap) {
			p.Shapes = append(p.Shapes, from.Shapes[i])
		}
	}
	for _, i := range playingOrder(from.Scrape) {
		p.Scrape = append(p.Scrape, from.Scrape[i])
		p.twin = append(p.twin, tapAt[from.Scrape[i].Hz]-1)
	}
	return p
}

// playingOrder puts the strongest modes first. Those and the rest are each
// sorted by decay, so that the bank can put whole groups to sleep.
func playingOrder(modes []physics.Mode) []int {
	order := make([]int, len(modes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(modes[b].Energy(), modes[a].Energy()) })
	byDecay := func(a, b int) int { return cmp.Compare(modes[a].Decay, modes[b].Decay) }
	strong := min(len(order), voiceModes)
	slices.SortStableFunc(order[:strong], byDecay)
	slices.SortStableFunc(order[strong:], byDecay)
	return order
}

// noiseScale uses that dsp's white noise has a variance of rate / 48,000.
func noiseScale(modes []physics.Mode, rate float64) float64 {
	power, energy := 0.0, 1e-300
	for _, m := range modes {
		power, energy = power+m.Gain*m.Gain, energy+m.Energy()
	}
	return math.Sqrt(48_000*power/energy) / rate
}

// site is a place on a body.
type site struct {
	kit   *Kit
	part  *part
	along float64 // 0 to 1 on the part
}

func (k *Kit) playable() bool { return k != nil && len(k.parts) > 0 }

// ratio returns the factor on the Kit's frequencies that tunes it to a MIDI pitch.
func (k *Kit) ratio(pitch float64) float64 { return 440 * math.Exp2((pitch-69)/12) / k.pitch }

func (k *Kit) site(position float64) site {
	if position < 0 {
		return site{k, &k.parts[0], k.parts[0].Spot}
	}
	x := position * float64(len(k.parts))
	i := min(int(x), len(k.parts)-1)
	return site{k, &k.parts[i], x - float64(i)}
}

// tapGains returns the gains for an impulse as large as the velocity. A slower blow lasts longer, and so is duller.
func (s site) tapGains(velocity float64, count int) []float64 {
	gains, contact := s.kit.gains[:count], s.part.ContactAt(velocity)
	for i := range gains {
		gains[i] = s.part.GainAt(i, s.along) * physics.BlowSpectrum(s.part.Tap[i].Hz*contact) / s.part.blow[i]
	}
	return gains
}

// scrapeGains returns those of the scrape model, whose modes have the shapes of their twins.
func (s site) scrapeGains(count int) []float64 {
	gains := s.kit.gains[:count]
	for i := range gains {
		gains[i] = s.part.Scrape[i].Gain
		if twin := s.part.twin[i]; twin >= 0 && s.part.Tap[twin].Gain != 0 {
			gains[i] *= s.part.GainAt(twin, s.along) / s.part.Tap[twin].Gain
		}
	}
	return gains
}

// takeBank returns a large bank, or nil. A Kit lends its banks on the audio side only.
func (k *Kit) takeBank() (bank *dsp.Bank) {
	if n := len(k.banks); n > 0 {
		bank, k.banks = k.banks[n-1], k.banks[:n-1]
	}
	return bank
}

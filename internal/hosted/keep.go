package hosted

import (
	"encoding/json"
	"reflect"
	"sync"
	"time"

	"zawa/presets"
)

// keeper knows what was last written for the host to save.
type keeper struct {
	archive

	writing sync.Mutex // taken before the player's lock; guards all below
	preset  *presets.Preset
	making  making
}

// keepUp sets how far the host's sliders, and the state that a successor finds, may lag.
// It rests longer for a large scene, so that it takes at most a twentieth of a core.
func (p *player) keepUp() {
	const shortestRest, longestRest, restFactor = 50 * time.Millisecond, time.Second / 2, 20
	for {
		began := time.Now()
		p.keep()
		time.Sleep(min(max(shortestRest, restFactor*time.Since(began)), longestRest))
	}
}

// keep brings the sliders and the state in shared memory up to date.
func (p *player) keep() {
	k := &p.keeper
	k.writing.Lock()
	defer k.writing.Unlock()
	p.mu.Lock() // for no more than a look, as the sound waits for it
	n, m, isLive, own, taken := p.node, p.song.making, !p.setup.offline, p.ownSettings(), p.taken.Load()
	p.mu.Unlock()
	if n == nil {
		return
	}
	if isLive {
		p.publish(n, own, taken)
	}
	preset := n.Preset()
	if m == k.making && reflect.DeepEqual(preset, k.preset) {
		return
	}
	k.preset, k.making = preset, m
	state, err := json.Marshal(k.pack(preset, m))
	if err == nil {
		err = p.setState(state)
	}
	p.report(err)
}

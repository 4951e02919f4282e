package node

import (
	"testing"
	"time"

	"zawa/dsp"
	"zawa/node/internal/nodetest"
)

// It is for the race detector: the worker makes these voices while the sound plays.
func TestWeatherComesAndGoesOnALiveNode(t *testing.T) {
	n := open(t, twig("/wind/strength 25"), Options{Live: true, Rate: MinRate, Layout: dsp.Binaural})
	send(t, n, "/plant/other/add 9 0 9", "/rain/rate 30", "/wood/creak 1", "/wood/breakage 1", "/chime/count 5", "/space/echo 1", "/note 60", "/break")
	nodetest.Eventually(t, "a limb to break", func() bool {
		pull(n, 0.02)
		time.Sleep(2 * time.Millisecond)
		_, count := n.BreaksSince(0)
		return count > 0
	})
	send(t, n, "/chime/scale held", "/rain/rate 0", "/wood/breakage 0", "/tree/restore", "/panic")
	nodetest.Eventually(t, "the tree to be mended", func() bool {
		pull(n, 0.02)
		breaks, _ := n.BreaksSince(0)
		return breaks[len(breaks)-1].Segment < 0
	})
}

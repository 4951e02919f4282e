package sound

import (
	"math"
	"testing"
)

// thirdLevels returns the levels of the third-octave bands from 100 Hz to 16 kHz.
func (k take) thirdLevels() (levels [23]float64) {
	k.spectrum(func(hz, power float64) {
		if band := math.Round(3 * math.Log2(hz/100)); band >= 0 && band < float64(len(levels)) {
			levels[int(band)] += power
		}
	})
	for i, power := range levels {
		levels[i] = 10 * math.Log10(power+1e-30)
	}
	return levels
}

func TestTheLowestQualityKeepsLevelAndSpectrum(t *testing.T) {
	for _, preset := range []string{"broadleaf", "pine"} {
		full, least := hear(t, preset, 6), hear(t, preset+" quality=0", 6)
		within(t, preset+": level", least.level()-full.level(), -1, 1)
		want, squares := full.thirdLevels(), 0.0
		for band, level := range least.thirdLevels() {
			squares += (level - want[band]) * (level - want[band]) / float64(len(want))
		}
		within(t, preset+": spectrum, in dB RMS", math.Sqrt(squares), 0.01, 1)
	}
}

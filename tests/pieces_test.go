//go:build unix

package tests

import (
	"math"
	"path/filepath"
	"testing"

	"zawa/node/wav"
)

// renderPiece renders at the lowest rate, which is the quickest.
func renderPiece(t *testing.T, args ...string) (*wav.Sound, stats) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "piece.wav")
	p := &player{statsFile: path + ".json"}
	p.process = start(t, nil, zawa(t), append([]string{"render", "--rate", "22050", "-o", path, "--stats", p.statsFile}, args...)...)
	s := p.stats()
	return readWAV(t, path), s
}

func levelBetween(s *wav.Sound, from, to float64) float64 {
	perSecond := float64(len(s.Samples)) / seconds(s)
	rms, _ := levels(s.Samples[int(from*perSecond):int(to*perSecond)])
	return rms
}

func TestTheDAWExampleSwellsAndLoops(t *testing.T) {
	t.Parallel()
	sound, s := renderPiece(t, "--score", "../examples/daw/gust.mid")
	if s.Strikes != 30 || s.Rejected != 0 || math.Abs(s.Params["/wind/strength"].(float64)-40.0*13/127) > 1e-3 {
		t.Errorf("got %+v", s)
	}
	first, gust, last := levelBetween(sound, 1, 2.4), levelBetween(sound, 13.5, 14.9), levelBetween(sound, 19, 20)
	if first < -60 || gust < max(first, last)+10 {
		t.Errorf("the level goes from %.0f to %.0f and %.0f dBFS", first, gust, last)
	}
}

func TestTheStagePieceKeepsItsShape(t *testing.T) {
	t.Parallel()
	sound, s := renderPiece(t, "--presets", "../examples/stage", "--preset", "stage", "--score", "../examples/scores/first-frost.txt")
	if s.Strikes != 55 || s.Rejected != 0 || s.Params["/strike/body"] != "bell" {
		t.Errorf("got %+v", s)
	}
	spring, storm, lull := levelBetween(sound, 12, 15), levelBetween(sound, 38, 41), levelBetween(sound, 45, 49)
	hush, bell := levelBetween(sound, 72, 73), levelBetween(sound, 73, 74)
	if spring < -60 || storm < max(spring, lull)+10 || bell < hush+15 {
		t.Errorf("spring %.0f, storm %.0f, lull %.0f, hush %.0f, bell %.0f dBFS", spring, storm, lull, hush, bell)
	}
}

func TestTheStagePresetsAnswerAKeyboard(t *testing.T) {
	t.Parallel()
	for program, body := range map[string]string{"0": "marimba", "1": "bamboo", "2": "chime"} {
		keyboard := writeFile(t, "keys.txt", "0 /midi/in 192 "+program+"\n1.5 /midi/in 176 1 127\n1.5 /midi/in 176 71 127\n")
		sound, s := renderPiece(t, "--presets", "../examples/stage", "--preset", "stage", "--score", keyboard, "--duration", "3.5")
		still, blown := levelBetween(sound, 0, 1.5), levelBetween(sound, 2.5, 3.5)
		if still > silent || blown < -45 || s.Params["/strike/body"] != body || s.Params["/leaf/dryness"] != 1.0 {
			t.Errorf("program %s: %.0f dBFS, then %.0f with the wheel up, and %+v", program, still, blown, s)
		}
	}
}

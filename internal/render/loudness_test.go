package render

import (
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"zawa/dsp"
	"zawa/node"
	"zawa/node/score"
	"zawa/node/wav"
	"zawa/presets"
)

// The signals are cases 1, 3 and 5 of EBU Tech 3341, at a tenth of their length, and a sine in one surround speaker.
func TestLoudnessOfTheStandardsSines(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	type stretch struct{ dBFS, seconds float64 }
	for _, c := range []struct {
		rate      int
		layout    dsp.Layout
		channels  []int
		stretches []stretch
		lufs      float64
	}{
		{48000, dsp.Stereo, []int{0, 1}, []stretch{{-23, 2}}, -23},
		{44100, dsp.Stereo, []int{0, 1}, []stretch{{-23, 0.25}}, -23},
		{48000, dsp.Stereo, []int{0, 1}, []stretch{{-36, 1}, {-23, 20}, {-36, 1}}, -23},
		{96000, dsp.Stereo, []int{0, 1}, []stretch{{-26, 2}, {-20, 2.01}, {-26, 2}}, -22.9},
		{48000, dsp.Surround51, []int{3, 4}, []stretch{{-23, 1}}, -23 - 3.01 + 1.49},
	} {
		meter, frame := newLoudnessMeter(c.rate, c.layout), make([]float32, 8)
		for _, s := range c.stretches {
			for n := range int(s.seconds * float64(c.rate)) {
				for _, channel := range c.channels {
					frame[channel] = float32(math.Pow(10, s.dBFS/20) * math.Sin(2*math.Pi*1000*float64(n)/float64(c.rate)))
				}
				meter.add(frame)
			}
		}
		if got := meter.lufs(); math.Abs(got-c.lufs) > 0.1 {
			t.Errorf("%+v: got %.2f LUFS", c, got)
		}
	}
}

func TestARenderReachesItsLoudnessUnderTheCeiling(t *testing.T) {
	if _, err := exec.LookPath("ffmpeg"); err != nil || testing.Short() {
		t.Skip("needs ffmpeg, and is not run with -short")
	}
	preset, err := presets.Load("sapling")
	if err != nil {
		t.Fatal(err)
	}
	piece, err := score.Decode("a.txt", []byte("0 /wind/strength 15\n1.99 /strike 1"))
	if err != nil {
		t.Fatal(err)
	}
	job := Job{Preset: preset, Node: node.Options{AllStems: true}, Score: piece, Seconds: 2, Ending: Loop}
	var reached Loudness
	out := Output{Path: filepath.Join(t.TempDir(), "a.wav"), Format: wav.Float32, LUFS: -40, Reached: func(l Loudness) { reached = l }}
	for _, limited := range []bool{false, true} {
		if _, err := job.Export(t.Context(), out); err != nil {
			t.Fatal(err)
		}
		said, _ := exec.CommandContext(t.Context(), "ffmpeg", "-i", out.Path, "-af", "ebur128=peak=true", "-f", "null", "-").CombinedOutput()
		found := regexp.MustCompile(`(?s)Summary.*I: +(\S+).*Peak: +(\S+)`).FindSubmatch(said)
		if found == nil {
			t.Fatalf("ffmpeg says %s", said)
		}
		lufs, _ := strconv.ParseFloat(string(found[1]), 64)
		peak, _ := strconv.ParseFloat(string(found[2]), 64)
		if math.Abs(lufs-out.LUFS) > 0.15 || peak > peakCeiling+0.3 || (reached.Limiting > 0) != limited {
			t.Errorf("for %g LUFS, ffmpeg finds %g and a peak of %g dBTP; %+v", out.LUFS, lufs, peak, reached)
		}
		out.LUFS += peakCeiling - peak + 2
	}
	var rest []float32
	for i, path := range TrackPaths(out.Path, true) {
		track, err := wav.Read(path)
		if i == 0 && err == nil {
			rest = track.Samples
		} else if err == nil {
			for n, x := range track.Samples {
				rest[n] -= x
			}
		}
	}
	if miss := powerInDecibels(rest); !(miss < -100) {
		t.Errorf("the stems miss the mix by %.0f dB", miss)
	}
}

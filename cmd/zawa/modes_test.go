package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"zawa/physics"
	"zawa/presets"
)

func printedModes(t *testing.T, line string) []physics.Mode {
	t.Helper()
	out, err := executeLine(strings.Fields("modes " + line + " --json")...)
	var printed map[string][]map[string]float64
	if err != nil || json.Unmarshal([]byte(out), &printed) != nil || len(printed["modes"]) == 0 {
		t.Fatalf("%s: %v: %q", line, err, out)
	}
	var modes []physics.Mode
	for i, m := range printed["modes"] {
		if !(m["hz"] > 0 && m["hz"] <= 20_000 && m["decay"] > 0 && m["gain"] > 0) || i > 0 && m["hz"] < modes[i-1].Hz {
			t.Errorf("%s: mode %d is %v", line, i, m)
		}
		modes = append(modes, physics.Mode{Hz: m["hz"], Decay: m["decay"], Gain: m["gain"]})
	}
	return modes
}

func TestModesBarPrintsAndWritesTheSameRod(t *testing.T) {
	t.Chdir(t.TempDir())
	const rod = "bar --material aluminium --length 0.3 --diameter 0.006"
	modes := printedModes(t, rod+" -o rod.toml")
	if len(modes) != 12 || math.Abs(modes[9].Hz/14006-1) > 0.003 {
		t.Fatalf("got %v", modes)
	}
	body, err := presets.LoadBody("rod.toml")
	if err != nil || len(body.Parts[0].Shapes) != 12 || math.Abs(body.Parts[0].Tap[9].Gain/modes[9].Gain-1) > 1e-6 {
		t.Errorf("the file holds %v, %v", body, err)
	}
	table, _ := executeLine(strings.Fields("modes " + rod)...)
	if rows := strings.Split(table, "\n"); len(rows) != 14 || !strings.Contains(rows[1], " 302.6 ") {
		t.Errorf("the table is:\n%s", table)
	}
}

func TestModesPlateStartsWithItsTwist(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	modes := printedModes(t, "plate --material steel --length 0.1 --width 0.1 --thickness 0.001")
	want := 13.47 / (2 * math.Pi * 0.01) * 0.001 * math.Sqrt(211.4e9/7874/(12*(1-0.293*0.293)))
	if math.Abs(modes[0].Hz/want-1) > 0.02 || modes[len(modes)-1].Hz < 19_000 {
		t.Errorf("it runs from %v to %v, and should start at %.0f Hz", modes[0], modes[len(modes)-1], want)
	}
}

func TestModesRadiateChangesLoudnessAndNotPitch(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	const bar = "bar --length 0.12 --width 0.03 --thickness 0.01"
	closed, solved := printedModes(t, bar), printedModes(t, bar+" --radiate")
	for i, m := range solved {
		if change := math.Abs(20 * math.Log10(m.Gain/closed[i].Gain)); m.Hz != closed[i].Hz || change == 0 || change > 4 {
			t.Errorf("%v became %v", closed[i], m)
		}
	}
}

func TestModesNamesWhatIsWrong(t *testing.T) {
	for line, want := range map[string]string{
		"":                                      "needs one of",
		"plat":                                  `"plate"`,
		"bar --length 0.3":                      "either a diameter or a width and a thickness",
		"bar --length 300 --diameter 6":         "--length is 300, but must be from 0.0001 to 20 metres",
		"bar --length 0.3 --diameter NaN":       "--diameter is NaN",
		"bar --length 0.01 --diameter 0.005":    "no mode below 20 kHz",
		"bar --material oka":                    `"oak"`,
		"bar --length 9 --diameter 1 --radiate": "five minutes",
		"plate --length 9 --width 9 --thickness 0.001": "over 16,384 modes",
	} {
		if _, err := executeLine(strings.Fields("modes " + line)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

package presets

import (
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"zawa/physics"
)

func mustLoadBody(t *testing.T, name string) physics.Body {
	t.Helper()
	body, err := LoadBody(name)
	if err != nil {
		t.Fatal(err)
	}
	return body
}

func TestAVersion1BodyOpens(t *testing.T) {
	want := physics.Body{Pitch: 132, Parts: []physics.Part{{
		Name:   "skin",
		Tap:    []physics.Mode{{Hz: 132, Decay: 6, Gain: 1}, {Hz: 211, Decay: 9.5, Gain: 0.4}},
		Scrape: []physics.Mode{{Hz: 1800, Decay: 90, Gain: 0.2}},
	}, {
		Name: "rim", Spot: 0.25, Contact: 0.0004, Click: 0.1, Mute: 5,
		Tap: []physics.Mode{{Hz: 900, Decay: 40, Gain: 0.5}}, Shapes: [][]float64{{1, -0.6, 1}},
	}}}
	if got := mustLoadBody(t, "testdata/body-v1.toml"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	want.Parts[0].Name = "a \"skin\"\n“[#]”"
	if got, err := parseBody("written", FormatBody(want)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("written and read back: %+v, %v", got, err)
	}
}

func TestAVersion1ComputedBodyOpens(t *testing.T) {
	body := mustLoadBody(t, "testdata/body-v1-computed.toml")
	if len(body.Parts) != 5 || math.Abs(body.Parts[0].Tap[0].Hz-303) > 1 {
		t.Errorf("it has %d parts, and starts at %v Hz", len(body.Parts), body.Parts[0].Tap[0].Hz)
	}
}

const (
	partHead = "version = 1\n[[part]]\n"
	barHead  = partHead + "form = 'bar'\nmaterial = 'oak'\n"
)

var badBodies = map[string]string{
	"":                                                   "b:1: the file must start with version = 1",
	"version = 2":                                        "b:1: version 2 needs a newer zawa",
	"version = 1":                                        "b:1: a body needs at least one [[part]]",
	"version = 1\n[part]":                                "b:2: each part starts with [[part]]",
	partHead:                                             "b:2: a part needs at least one mode",
	partHead + "tpa = []":                                `"tap"`,
	partHead + "tap = [1, 2, 3]":                         "b:3: each mode of tap must be three numbers",
	partHead + "tap = [[1,5, 2, 3]]":                     "decimal points",
	partHead + "tap = [\n[1, -2, 3]]":                    "b:4: decay is -2",
	partHead + "tap = [[nan, 2, 3]]":                     "b:3: hz is NaN",
	partHead + "form = 'bar'":                            "needs a material",
	barHead + "length = 0.3":                             "b:3: a bar needs a length, with either",
	barHead + "length = 300":                             "b:5: length is 300",
	barHead + "tension = 300":                            "b:5: a bar has no tension",
	barHead + "mallet = 3":                               "b:5: mallet must be a table",
	barHead + "length = 0.002\ndiameter = 0.001":         "no mode below 20 kHz",
	partHead + "tap = [[1, 2, 3]]\nshapes = [[1]]":       "b:4: a row of shapes must have 2 to",
	partHead + "form = 'bra'\nmaterial = 'oak'":          `"bar"`,
	partHead + "form = 'bar'\nmaterial = 'oka'":          `"oak"`,
	"version = 1" + strings.Repeat("\n[[part]]", 33):     "b:34: over the limit of 32 parts",
	partHead + "form = 'bar'\nmaterial = { young = 10 }": "b:4: a material needs a density",
}

func TestABadBodyIsRefusedWithItsLineAndCause(t *testing.T) {
	for text, want := range badBodies {
		if _, err := parseBody("b", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	for name, want := range map[string]string{"marimab": `"marimba"`, "missing.toml": "missing.toml: no such file"} {
		if _, err := LoadBody(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	if _, err := LoadDrop("acorn", "rooof"); err == nil || !strings.Contains(err.Error(), `"roof"`) {
		t.Errorf("a misspelt ground: %v", err)
	}
}

func TestTheRodMeetsNishiguchisTable1(t *testing.T) {
	aluminium, _ := LoadMaterial("Aluminum")
	rod, err := physics.Solid{Form: "bar", Material: aluminium, Length: 0.3, Diameter: 0.006}.Part(physics.PartOptions{EveryMode: true})
	if err != nil {
		t.Fatal(err)
	}
	mean := 0.0
	for i, hz := range []float64{303, 831, 1627, 2675, 3979, 5532, 7319, 9330, 11568, 14006} {
		mean += math.Abs(rod.Tap[i].Hz/hz-1) / 10
	}
	if t.Logf("off by %.3f%% on average", 100*mean); mean > 0.003 {
		t.Error("that is over 0.3%")
	}
}

func TestMaterialsCarrySoundAtTheirKnownSpeeds(t *testing.T) {
	for name, speed := range map[string]float64{ // m/s in a rod, along any grain
		"oak": 4000, "spruce": 5200, "rosewood": 4400, "bamboo": 4600,
		"aluminium": 5050, "brass": 3480, "steel": 5150, "glass": 5200, "stone": 4400,
	} {
		if m, err := LoadMaterial(name); err != nil || math.Abs(math.Sqrt(m.Young/m.Density)/speed-1) > 0.1 {
			t.Errorf("%s: %+v, %v", name, m, err)
		}
	}
}

func TestTunedBodiesHaveTheirMakersPartials(t *testing.T) {
	for name, ratios := range map[string][]float64{"marimba": {4, 10}, "bell": {2, 2.4, 3, 4}} {
		tap := mustLoadBody(t, name).Parts[0].Tap
		for _, ratio := range ratios {
			if !slices.ContainsFunc(tap, func(m physics.Mode) bool { return math.Abs(m.Hz/tap[0].Hz/ratio-1) < 0.01 }) {
				t.Errorf("%s has no partial at %v times its lowest", name, ratio)
			}
		}
	}
}

func TestExtremeSolidsCanBeWrittenAndReadBack(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	for _, solid := range []string{
		"form = 'tube'\nmaterial = 'soil'\nlength = 7\ndiameter = 0.00015",
		"form = 'bar'\nmaterial = 'oak'\nlength = 4\ndiameter = 1\nmallet = { material = 'soil', radius = 0.002, mass = 900, speed = 0.01 }",
	} {
		body, err := parseBody("b", []byte(partHead+solid))
		if err != nil {
			t.Fatal(err)
		}
		checkPlayable(t, body)
	}
}

// Whatever is read must be fit to play, and must read again once written.
func FuzzBody(f *testing.F) {
	for text := range badBodies {
		f.Add([]byte(text))
	}
	for _, path := range []string{"testdata/body-v1.toml", "bodies/marimba.toml", "bodies/woodblock.toml", "bodies/trunk.toml"} {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		body, err := parseBody("fuzz", data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "fuzz") {
				t.Errorf("the error names no file: %v", err)
			}
			return
		}
		checkPlayable(t, body)
	})
}

func checkPlayable(t *testing.T, body physics.Body) {
	t.Helper()
	if _, err := parseBody("written", FormatBody(body)); err != nil {
		t.Error(err)
	}
	for _, part := range body.Complete().Parts {
		sum := part.Contact
		for _, m := range part.Scrape {
			sum += m.Hz + m.Decay + m.Gain
		}
		if math.IsNaN(sum - sum) {
			t.Error("its contact or its scrape model is not finite")
		}
	}
}

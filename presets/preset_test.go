package presets

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func parsePreset(text string) (*Preset, error) {
	return new(presetLoader).parse("testdata/a.toml", []byte(text))
}

func mustParsePreset(t *testing.T, text string) *Preset {
	t.Helper()
	p, err := parsePreset("version = 1\n" + text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func spell(settings []Setting) string {
	var lines []string
	for _, s := range settings {
		lines = append(lines, s.Address+" "+strings.Join(s.Values, " "))
	}
	return strings.Join(lines, "; ")
}

func presetFolder(t *testing.T, files map[string]string) Folder {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("version = 1\n"+text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Folder(dir)
}

func wantPresetError(t *testing.T, what string, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%q: got %v, want an error with %q", what, err, cause)
	}
}

func TestTheBuiltInPresetsAreThereAndDescribed(t *testing.T) {
	for _, name := range strings.Fields("sapling broadleaf shrub poplar pine bamboo autumn cherry zelkova azalea oak meadow flag forest") {
		if p, err := Load(strings.ToUpper(name)); err != nil || p.Name != name {
			t.Fatalf("%s: %v", name, err)
		}
		if source, _ := Source(name); !strings.HasPrefix(string(source), "# ") {
			t.Errorf("%s does not start with a comment", name)
		}
	}
	_, err := Load("pien")
	wantPresetError(t, "pien", err, `did you mean "pine"`)
}

const cleanPreset = "version = 1\n[wind]\nstrength = 6.5 # a breeze\n[leaf]\nshape = \"round\"\n[listener]\nposition = [0, 1.6, -3]\n"

func presetsAsSaved() map[string]string {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(cleanPreset)
	return map[string]string{
		"clean":           cleanPreset,
		"byte-order mark": "\ufeff" + cleanPreset,
		"UTF-16":          wide,
		"Shift JIS":       "# \x95\x97\x83\x5c\n" + cleanPreset,
		"Latin-1":         "# B\xf6e\n" + cleanPreset,
		"CRLF":            strings.ReplaceAll(cleanPreset, "\n", "\r\n"),
		"tabs":            strings.ReplaceAll(cleanPreset, " ", "\t"),
		"capitals":        strings.ToUpper(cleanPreset),
		"curly quotes":    strings.Replace(cleanPreset, `"round"`, "\u201cround\u201d", 1),
		"dotted keys":     "wind.strength = '6.5'\nleaf = {shape = ' round'}\n'/listener/position' = [0.0, 16e-1, -3]\nversion = 1",
	}
}

func TestPresetsAsPeopleSaveThem(t *testing.T) {
	for form, text := range presetsAsSaved() {
		p, err := parsePreset(text)
		if err != nil {
			t.Errorf("%s: %v", form, err)
		} else if got := spell(p.Settings); !strings.EqualFold(got, "/wind/strength 6.5; /leaf/shape round; /listener/position 0 1.6 -3") {
			t.Errorf("%s: got %s", form, got)
		}
	}
}

var presetFaults = map[string]string{
	"\nbsae = 'oak'":                                      `did you mean "base"`,
	"\nbase = 'oka'":                                      `did you mean "oak"`,
	"\nbase = 'lost.toml'":                                "lost.toml",
	"\nbase = 3":                                          "must be text",
	"[wind]\nstrength = 6,5":                              "decimal point",
	"\n[[wind]]":                                          "single brackets",
	"\nspecies = 'oak'":                                   "under [tree]",
	"[species.elm]\nstem = 1":                             `did you mean "stems"`,
	"\nplant = 3":                                         "double brackets",
	"[[plant]]\nname = 'B\xf6e'":                          "UTF-8",
	"[[plant]]\nname = \"\x83\x5c\"":                      "UTF-8",
	"[[plant]]\nplace = 1":                                "unknown key",
	"[[plant]]\nposition = [1, 2]":                        "3 numbers",
	"[[plant]]\nname = 'a/b'":                             "not a name",
	"[[plant]]\npreset = 'oka'":                           `did you mean "oak"`,
	"plant = [{name='a'},\n{name='A'}]":                   "already used on line 2",
	"\n[[scatter]]\ncount = 3":                            "needs a count, and an area",
	"[[scatter]]\ncount = 1000000000\narea = [9, 9]":      "limit of 2000 plants",
	"[[scatter]]\nclearing = 9\ncount = 1\narea = [9, 9]": "clearing is 9",
	"\n[[scatter]]\npreset = ['oak', 'pine']\nspecies = ['oak', 'pine']": "one list",
}

func TestAPresetsFaultNamesItsFileLineAndCause(t *testing.T) {
	for text, cause := range presetFaults {
		_, err := parsePreset("version = 1\n" + text)
		wantPresetError(t, text, err, "testdata/a.toml:3: ")
		wantPresetError(t, text, err, cause)
	}
	for text, cause := range map[string]string{"[wind]": "must start with version = 1", "version = 2": "newer zawa"} {
		_, err := parsePreset(text)
		wantPresetError(t, text, err, cause)
	}
}

func TestBases(t *testing.T) {
	folder := presetFolder(t, map[string]string{
		"low.toml":  "wind.strength = 1\nstrike.body = 'bodies/pot.toml'\n[[plant]]\nname = 'a'\n[[scatter]]\nname = 'row'\ncount = 5\narea = [9, 9]",
		"Mid.TOML":  "base = 'low.toml'\nwind.strength = 2\n[[plant]]\nname = 'A'\nposition = [1, 2, 3]",
		"top.toml":  "base = 'mid'\n[[scatter]]\nname = 'row'\ncount = 1\narea = [0, 0]\n[[plant]]\nname = 'b'\npreset = 'top'",
		"ping.toml": "base = './pong.toml'", "pong.toml": "base = 'ping'",
	})
	p, err := folder.Load("TOP")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := spell(p.Settings), "/wind/strength 1; /strike/body "+filepath.Join(string(folder), "bodies", "pot.toml")+"; /wind/strength 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	plants := ""
	for _, plant := range p.Plants {
		plants += fmt.Sprint(plant.Name, plant.Position, " ")
	}
	if plants != "a[1 2 3] row-1[0 0 0] b[0 0 0] " {
		t.Errorf("got %s", plants)
	}
	_, err = folder.Load("ping")
	wantPresetError(t, "ping", err, "pong.toml:2: the bases form a circle")
}

func TestAScatterFillsItsPlotFromAFewModels(t *testing.T) {
	const scatter = "[[scatter]]\ncount = 300\ncentre = [100, 2, 0]\narea = [80, 40]\nclearing = 10\nspecies = ['oak', 'pine']\nage = [10, 20]\nvariants = 3\n"
	plants, models, quarters, closest := mustParsePreset(t, scatter).Plants, map[string]int{}, map[[2]bool]int{}, math.Inf(1)
	for i, p := range plants {
		x, z := p.Position[0]-100, p.Position[2]
		if math.Abs(x) > 40 || math.Abs(z) > 20 || math.Hypot(x, z) < 9.99 || p.Position[1] != 2 {
			t.Errorf("%s stands at %v", p.Name, p.Position)
		}
		models[fmt.Sprint(p.Variant, spell(p.Settings))]++
		quarters[[2]bool{x > 0, z > 0}]++
		for _, other := range plants[:i] {
			closest = min(closest, math.Hypot(p.Position[0]-other.Position[0], z-other.Position[2]))
		}
	}
	if len(models) != 6 || models["2/tree/age 15; /tree/species pine"] != 50 || quarters[[2]bool{}] < 60 || closest < 0.5 {
		t.Errorf("the models are %v, the quarters %v, and two stand %.2f m apart", models, quarters, closest)
	}
	if !reflect.DeepEqual(mustParsePreset(t, scatter).Plants, plants) || mustParsePreset(t, scatter+"seed = 2").Plants[0].Position == plants[0].Position {
		t.Error("the places do not follow the seed")
	}
}

func TestAFolderIsReachedByNamesAlone(t *testing.T) {
	folder := presetFolder(t, map[string]string{"mine.toml": "", "oak.toml": "fault", "Dark Forest.toml": "", "notes.txt": ""})
	if got := folder.Names(); !slices.Equal(got, append(Names(), "dark forest", "mine")) {
		t.Errorf("got %v", got)
	}
	if _, err := folder.Load("oak"); err != nil {
		t.Errorf("a file took the place of a built-in preset: %v", err)
	}
	for _, name := range []string{"", "mine.toml", "../mine", filepath.Join(string(folder), "mine"), `a\b`, strings.Repeat("a", 65)} {
		_, err := folder.Load(name)
		wantPresetError(t, name, err, "not a name")
		wantPresetError(t, name, folder.Save(&Preset{Name: name}), "not a name")
	}
	wantPresetError(t, "Oak", folder.Save(&Preset{Name: "Oak"}), "built-in")

	p := &Preset{Name: "森"}
	p.Set("/strike/body", filepath.Join(string(folder), "\u201ca\u201d \\ [#].toml"))
	p.Set("/midi/programs", "007", "inf")
	if err := folder.Save(p); err != nil {
		t.Fatal(err)
	}
	if back, err := folder.Load("森"); err != nil || spell(back.Settings) != spell(p.Settings) {
		t.Errorf("got %v, %v", back, err)
	}
}

func TestTheBuiltInLeavesRunFromNeedleToRound(t *testing.T) {
	last := 0.0
	for _, name := range []string{"needle", "blade", "lanceolate", "ovate", "round"} {
		outline, err := LoadLeafShape(name)
		if err != nil || outline.Area() < 1.3*last {
			t.Errorf("%s has an area of %.2f, after %.2f; %v", name, outline.Area(), last, err)
		}
		if again, err := LoadLeafShape(outline.String()); again != outline {
			t.Errorf("%s is not read back: %v", name, err)
		}
		last = outline.Area()
	}
}

func FuzzPreset(f *testing.F) {
	fixture, err := os.ReadFile("testdata/preset-v1.toml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(strings.ReplaceAll(string(fixture), "/", "."))
	for _, text := range presetsAsSaved() {
		f.Add(text)
	}
	for text := range presetFaults {
		f.Add("version = 1\n" + text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) {
			t.Skip("it could name a file outside testdata")
		}
		p, err := parsePreset(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "testdata/a.toml") {
				t.Fatalf("%q does not name the file", err)
			}
			return
		}
		for _, plant := range p.Plants {
			if x := plant.Position; len(p.Plants) > maxPlants || !(max(math.Abs(x[0]), math.Abs(x[1]), math.Abs(x[2])) <= farthest) {
				t.Fatalf("one of %d plants stands at %v", len(p.Plants), x)
			}
		}
	})
}

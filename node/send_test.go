package node

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTheWireIsForgiving(t *testing.T) {
	n := open(t, twig(), Options{})
	for line, want := range map[string]string{
		"/wind/strength 12":               "/wind/strength 12",
		"Wind/STRENGTH 12 spare 3":        "/wind/strength 12",
		"/wind/strength 400":              "/wind/strength 40",
		"/wind/strength -0":               "/wind/strength 0",
		"/wind/direction -1.1":            "/wind/direction 358.9",
		"/wind/direction 720":             "/wind/direction 0",
		"/wind/direction -1e-20":          "/wind/direction 0",
		"/wind/model SINE":                "/wind/model sine",
		"/tree/levels 2.4":                "/tree/levels 2",
		"/norm/wind/strength 0.25":        "/wind/strength 10",
		"/norm/wind/strength 7":           "/wind/strength 40",
		"/norm/leaf/size 0.5":             "/leaf/size 0.06324555",
		"/norm/master/gain 0.5":           "/master/gain -12.0412",
		"/norm/master/gain 0":             "/master/gain -90",
		"/listener/position 1 2 1e9":      "/listener/position 1 2 10000",
		"/ramp norm/wind/strength 0.5 -1": "/ramp /wind/strength 20 0",
		"/plant/Elm/add sapling 1 0 2":    "/plant/elm/add 1 0 2 sapling",
		"/strike":                         "/strike",
		"/strike 9 0.5":                   "/strike 1 0.5",
		"/strike/at 0 0 0":                "/strike/at 0 0 0",
		"/grab 0 0 0":                     "/grab 0 0 0",
		"/note 60 0":                      "/note 60 0",
		"/strike 0":                       "",
		"/strike/at 1 1 1 0":              "",
		"/drop 0":                         "",
		"/panic 0":                        "",
		"/release 0":                      "",
	} {
		if got := send(t, n, line); got != want {
			t.Errorf("%s became %q, want %q", line, got, want)
		}
	}
	if _, err := n.Send(Message{Address: "/wind/strength", Args: []Arg{Text(" 7.5")}}); err != nil {
		t.Error(err)
	}
	expect(t, n, "/wind/strength 7.5", "/norm/wind/strength 0.1875", "/plant/elm/position 1 0 2")
}

func TestWhatTheWireRefusesChangesNothing(t *testing.T) {
	n := open(t, twig(), Options{})
	before, faults := n.Settings(), map[string]string{
		"/wind 9":                    "unknown address",
		"/strength 9":                "unknown address",
		"/wind/str 9":                "unknown address",
		"/wind/strength/z 1":         "unknown address",
		"/wind/strenght 5":           `did you mean "/wind/strength"`,
		"/norm/wind/model 1":         "no twin",
		"/wind/strength fast":        `/wind/strength: expected a number, not "fast"`,
		"/wind/strength 7,5":         "decimal point",
		"/wind/strength nan":         "finite",
		"/wind/direction inf":        "finite",
		"/strike -inf":               "finite",
		"/wind/model sin":            `did you mean "sine"`,
		"/listener/position 1 2":     "it takes x y z, but got 2 values",
		"/leaf/shape ovat":           `did you mean "ovate"`,
		"/leaf/shape .x./.o.":        "row 2",
		"/tree/species oka":          `did you mean "oak"`,
		"/tree/wood steal":           `did you mean "steel"`,
		"/strike/body marimbo":       `did you mean "marimba"`,
		"/strike/body bell.toml":     "only a flag or a preset",
		"/preset pien":               `did you mean "pine"`,
		"/preset ../mine":            "not a name",
		"/preset/save mine":          "--presets",
		"/ramp /tree/levels 3 1":     "cannot be ramped",
		"/ramp /wind/strength 3":     "speed time",
		"/ramp /wind/strength nan 1": "finite",
		"/ramp":                      "address value time",
		"/plant/elm/strike":          `unknown plant "elm"`,
		"/plant/elm/ad 0 0 0":        `did you mean "/plant/elm/add"`,
		"/plant/tree/remove":         "/tree/kind",
		"/plant/a/add 0 0 0 forest":  "no tree of its own",
		"/midi/bind /wind/model 3":   "cannot follow a CC",
		"/midi/bind /leaf/size 32":   "reserved",
	}
	for line, cause := range faults {
		refused(t, n, line, cause)
	}
	if after := n.Settings(); !sameMessages(before, after) {
		t.Errorf("the settings became %v", after)
	}
	if s := n.Stats(); s.Rejected != uint64(len(faults)) || s.Messages != s.Rejected || s.Strikes != 0 {
		t.Errorf("%d faults were counted as %+v", len(faults), s)
	}
}

func sameMessages(a, b []Message) bool {
	return slices.EqualFunc(a, b, func(a, b Message) bool { return a.Address == b.Address && slices.Equal(a.Args, b.Args) })
}

func TestAScoreIsStrict(t *testing.T) {
	for line, cause := range map[string]string{
		"/wind/strength 41":         "from 0 to 40 m/s",
		"/norm/wind/strength 2":     "from 0 to 1",
		"/wind/strength 4 5":        "but got 2 values",
		"/wind/strength":            "a value is missing",
		"/tree/levels 2.5":          "whole number",
		"/ramp /wind/strength 41 1": "from 0 to 40 m/s",
		"/strike/body bell.toml":    "only a flag or a preset",
	} {
		wantError(t, line, Check(say(line)), cause)
	}
	n := open(t, twig(), Options{PresetDir: folderWith(t, map[string]string{"mine.toml": twigFile + "[species.elm]\n"})})
	for _, line := range []string{"/wind/direction -90", "/preset mine 2", "/tree/species elm", "/tree/species none", "/plant/a/add 0 0 0 oak"} {
		if err := n.Check(say(line)); err != nil {
			t.Error(err)
		}
	}
	for _, line := range []string{"/preset mien", "/tree/species eml", "/plant/a/add 0 0 0 oka"} {
		wantError(t, line, n.Check(say(line)), "did you mean")
	}
}

func TestTheTableIsWhole(t *testing.T) {
	owners := map[int]string{}
	for _, p := range Params() {
		if p.Default != nil {
			if err := Check(Message{Address: p.Address, Args: p.Default}); err != nil {
				t.Errorf("the default is refused: %v", err)
			}
		}
		if other := owners[p.CC]; p.CC != 0 && other != "" {
			t.Errorf("%s and %s share CC %d", p.Address, other, p.CC)
		}
		if owners[p.CC] = p.Address; !strings.HasSuffix(p.Help, ".") {
			t.Errorf("%s has no sentence of help", p.Address)
		}
		if twin := slices.Contains(Addresses(), "/norm"+p.Address); twin != (p.Type == TypeNumber || p.Type == TypeInteger) && !strings.Contains(p.Address, "NAME") {
			t.Errorf("%s is a %s, and has a twin: %v", p.Address, p.Type, twin)
		}
	}
	for cc, address := range map[int]string{
		7: "/master/gain", 16: "/wind/strength", 17: "/wind/direction", 18: "/leaf/size", 19: "/strike", 20: "/wind/gustiness",
		21: "/leaf/dryness", 22: "/mix/collision", 23: "/mix/friction", 24: "/mix/whistle", 25: "/mix/strike", 26: "/drop", 120: "/panic",
	} {
		if owners[cc] != address {
			t.Errorf("CC %d is %q, want %s", cc, owners[cc], address)
		}
	}
}

func TestSettingsSentBackRestoreTheState(t *testing.T) {
	p := twig("/tree/species azalea", "/tree/age 2", "/leaf/shape xx/xx/xx", "/listener/position 1 2 3")
	p.Name = "sapling"
	saved, n := open(t, p, Options{}).Settings(), open(t, twig(), Options{})
	for _, m := range saved {
		if _, err := n.Send(m); err != nil {
			t.Fatal(err)
		}
	}
	if !sameMessages(saved, n.Settings()) {
		t.Errorf("got %v, want %v", n.Settings(), saved)
	}
}

func TestStrikesAreCountedAndPlaced(t *testing.T) {
	n := open(t, twig(), Options{})
	send(t, n, "/strike 1", "/strike 0", "/note 60 0.5", "/note 60 0", "/midi/in 144 60 127", "/midi/in 144 60 0", "/drop",
		"/plant/far/add 30 0 40", "/plant/far/strike 0.25")
	pull(n, 0.01)
	strikes, total := n.StrikesSince(3)
	if total != 4 || n.Stats().Strikes != 4 || len(strikes) != 1 {
		t.Fatalf("got %v of %d", strikes, total)
	}
	if s := strikes[0]; s.Velocity != 0.25 || math.Hypot(s.At[0]-30, s.At[2]-40) > 1 {
		t.Errorf("got %+v", s)
	}
	for range 1000 {
		send(t, n, "/strike 0.1")
	}
	if strikes, total = n.StrikesSince(0); len(strikes) != 256 || total != 1004 {
		t.Errorf("got %d of %d", len(strikes), total)
	}
}

func TestAClosedNodeRefuses(t *testing.T) {
	n := open(t, twig(), Options{Live: true})
	n.Close()
	for _, line := range []string{"/strike", "/wind/strength 3", "/tree/levels 3", "/preset sapling", "/plant/a/add 1 0 0"} {
		refused(t, n, line, "closed")
	}
	wantError(t, "a timed strike", n.SendAt(1, say("/strike")), "closed")
	_, err := New(twig(), Options{Rate: 100})
	wantError(t, "100 Hz", err, "8000 to 384000")
}

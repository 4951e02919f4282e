package node

import (
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"zawa/dsp"
	"zawa/node/internal/param"
)

const farthest = 10_000 // m

var share = Field{Max: 1}

// quickly narrows what decides a scene's size, so that each build is quick.
var quickly = map[string]Field{
	"/tree/levels":    {Min: 1, Max: 3, Type: TypeInteger},
	"/tree/branching": {Min: 2, Max: 4, Type: TypeInteger},
	"/tree/age":       {Min: 1, Max: 4, Type: TypeInteger},
}

func drawArg(t *rapid.T, f Field) Arg {
	switch {
	case f.Name == "preset":
		return Text("sapling")
	case f.Type == TypeText:
		return Text(rapid.SampledFrom(f.Choices).Draw(t, f.Name))
	case f.Max == farthest && rapid.Bool().Draw(t, "near"):
		f.Min, f.Max = -3, 3
	}
	x := rapid.OneOf(rapid.Just(f.Min), rapid.Just(f.Max), rapid.Float64Range(f.Min, f.Max)).Draw(t, f.Name)
	if f.Type == TypeInteger {
		x = math.Round(x)
	}
	return Number(x)
}

func drawMessage(t *rapid.T) Message {
	r := param.Table[rapid.Uint32().Draw(t, "row")%uint32(len(param.Table))]
	m := Message{Address: strings.Replace(r.Address, "NAME", "a", 1)}
	for _, f := range r.Fields {
		if narrow, ok := quickly[r.Address]; ok {
			f = narrow
		}
		if f.Type == TypeText && f.Choices == nil || r.Address == "/preset" {
			return say("/preset twig " + drawArg(t, share).String())
		}
		m.Args = append(m.Args, drawArg(t, f))
	}
	if r.Ramps && rapid.Bool().Draw(t, "ramp") {
		return Message{Address: "/ramp", Args: append(append([]Arg{Text(m.Address)}, m.Args...), drawArg(t, share))}
	}
	return m
}

// unlessGiven sets one of rapid's flags for a test that was not given it.
func unlessGiven(t *testing.T, name string, value int) {
	if f := flag.Lookup(name); f.Value.String() == f.DefValue {
		if err := f.Value.Set(fmt.Sprint(value)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAnyLegalControlsGiveFiniteSoundUnderFullScale(t *testing.T) {
	unlessGiven(t, "rapid.seed", 1)
	if unlessGiven(t, "rapid.checks", 12); testing.Short() {
		_ = flag.Set("rapid.checks", "2") // as above
	}
	dir := folderWith(t, map[string]string{"twig.toml": twigFile + "age = 3"})
	rapid.Check(t, func(t *rapid.T) {
		n, err := New(twig("/tree/age 3", "/wind/strength 25", "/master/gain 12"), Options{
			Rate:   rapid.SampledFrom([]int{MinRate, 22_050, 48_000, 192_000}).Draw(t, "rate"),
			Layout: dsp.Layout(rapid.IntRange(0, int(dsp.AmbiX)).Draw(t, "layout")), PresetDir: dir,
			Report: func(err error) { t.Errorf("reported: %v", err) },
		})
		if err != nil {
			t.Fatal(err)
		}
		defer n.Close()
		for range 60 {
			m := drawMessage(t)
			if err := Check(m); err != nil {
				t.Fatal(err)
			}
			if _, err := n.Send(m); err != nil && !strings.Contains(err.Error(), "unknown plant") {
				t.Fatal(err)
			}
			for _, x := range pull(n, rapid.Float64Range(0, 0.05).Draw(t, "seconds")) {
				if !(x > -1 && x < 1) {
					t.Fatalf("a sample is %g after %v", x, m)
				}
			}
		}
		if resets := n.engine.Status().Resets; resets > 0 {
			t.Fatalf("a plant went non-finite %d times", resets)
		}
	})
}

package node

import (
	"math"
	"testing"
)

func TestControlChanges(t *testing.T) {
	n := open(t, twig(), Options{})
	for _, step := range []struct{ setting, bytes, want string }{
		{"", "b0 10 7f", "/wind/strength 40"},
		{"", "b9 10 00", "/wind/strength 0"},
		{"", "b0 12 7f", "/leaf/size 0.4"},
		{"", "b0 07 7f", "/master/gain 0"},
		{"", "b0 07 40", "/master/gain -11.90495"},
		{"", "b0 07 00", "/master/gain -90"},
		{"", "b0 13 7f", "/strike 1"},
		{"", "b0 13 40", ""}, // it has not come back to 0
		{"", "b0 13 00", ""},
		{"", "b0 13 7f", "/strike 1"},
		{"", "b0 1a 01", "/drop"},
		{"", "b0 78 00", "/panic"},
		{"", "90 3c 7f", "/note 60 1"},
		{"", "90 3c 00", "/note 60 0"},
		{"", "80 3c 40", "/note 60 0"},
		{"", "c0 00", ""}, // no programs are listed
		{"", "b0 00 01", ""},
		{"", "b0 06 01", ""},
		{"", "b0 30 7f", ""},
		{"/midi/fine 1", "b0 10 40", "/wind/strength 20.15748"},
		{"", "b0 30 01", "/wind/strength 20.00366"},
		{"", "b0 10 7f", "/wind/strength 40"},
		{"", "b0 30 7f", "/wind/strength 40"},
		{"/midi/channel 2", "b0 10 00", ""},
		{"", "90 3c 7f", ""},
		{"", "b1 10 00", "/wind/strength 0"},
		{"/midi/learn /leaf/flutter", "b1 65 00", ""},
		{"", "b1 7b 00", "/midi/in 177 123 0"},
		{"", "b1 10 7f", "/midi/bind /leaf/flutter 16; /leaf/flutter 1"},
		{"", "b1 10 00", "/leaf/flutter 0"},
		{"/midi/bind /tree/levels 1", "b1 01 00", "/tree/levels 1"},
		{"/midi/bind /tree/levels 0", "b1 01 00", "/midi/in 177 1 0"},
	} {
		if step.setting != "" {
			send(t, n, step.setting)
		}
		if got := send(t, n, midi(step.bytes)...); got != step.want {
			t.Errorf("%s became %q, want %q", step.bytes, got, step.want)
		}
	}
	if got := send(t, n, "/midi/bind /wind/strength"); got != "/midi/bind /wind/strength 0" {
		t.Errorf("the CC that was learnt is still there: %s", got)
	}
	if got := send(t, n, append([]string{"/midi/learn /mix/strike", "/midi/learn none"}, midi("b1 50 00")...)...); got != "" {
		t.Errorf("learning was called off, but got %s", got)
	}
}

func TestAllNotesOffLetsABodyRingAndAllSoundOffDampsIt(t *testing.T) {
	longRender(t)
	after := func(bytes ...string) float64 {
		n := open(t, twig("/wind/strength 0", "/strike/body bell", "/tree/leaves_per_edge 0", "/mix/whistle 0"), Options{})
		send(t, n, midi("90 3c 64", "80 3c 00")...)
		pull(n, 0.1)
		send(t, n, midi(bytes...)...)
		pull(n, 0.2)
		return decibels(pull(n, 0.1))
	}
	free := after()
	if notesOff, soundOff := after("b0 7b 00"), after("b0 78 00"); free < -70 || math.Abs(notesOff-free) > 0.1 || soundOff > free-40 {
		t.Errorf("it rings at %.1f dB, after CC 123 at %.1f dB, and after CC 120 at %.1f dB", free, notesOff, soundOff)
	}
}

func TestAProgramChangeChoosesAListedPreset(t *testing.T) {
	n := open(t, twig("/midi/programs shrub sapling"), Options{})
	for bytes, want := range map[string]string{"c0 01": "/preset sapling", "c0 00": "/preset shrub", "c0 02": ""} {
		if got := send(t, n, midi(bytes)...); got != want {
			t.Errorf("%s became %q, want %q", bytes, got, want)
		}
	}
	_, err := New(twig("/midi/programs shurb"), Options{})
	wantError(t, "a misspelt program", err, `did you mean "shrub"`)
}

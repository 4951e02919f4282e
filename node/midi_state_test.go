package node

import (
	"math"
	"strings"
	"testing"
)

// tuningFork has one mode, whose pitch and decay are easy to measure.
const tuningFork = "version = 1\npitch = 440\n[[part]]\ntap = [[440, 0.5, 0.5]]\n"

// perform plays steps parted by semicolons on a tuning fork: messages, MIDI bytes, and "wait".
func perform(t *testing.T, steps string) *Node {
	t.Helper()
	const plain = "version = 1\n[tree]\nkind = 'none'\n[wind]\nstrength = 0\ngustiness = 0\n[strike]\nbody = 'fork.toml'\n"
	dir := folderWith(t, map[string]string{
		"fork.toml": tuningFork, "plain.toml": plain,
		"mpe.toml": plain + "[midi]\nmpe = 1\n", "bound.toml": plain + "[midi.cc]\n'leaf/flutter' = 1\n'drop/gusts' = 64\n",
	})
	n := open(t, load(t, dir+"/plain.toml"), Options{Rate: 8000, PresetDir: dir})
	steps = strings.NewReplacer("lower", "b0 65 00; b0 64 06; b0 06", "upper", "bf 65 00; bf 64 06; bf 06").Replace(steps)
	for step := range strings.SplitSeq(steps, "; ") {
		switch {
		case step == "wait":
			pull(n, 0.2)
		case step[0] == '/':
			send(t, n, step)
		default:
			send(t, n, midi(step)...)
		}
	}
	pull(n, 0.2)
	return n
}

// ringing returns the pitch in hertz, and the decay in 1/s.
func ringing(n *Node) (hz, decay float64) {
	sound := pull(n, 0.4)
	var rises []float64
	for i := 2; i < len(sound); i += 2 {
		if before, now := float64(sound[i-2]), float64(sound[i]); before < 0 && now >= 0 {
			rises = append(rises, (float64(i/2)-now/(now-before))/n.engine.Rate)
		}
	}
	if len(rises) < 2 {
		return 0, 0
	}
	fall := decibels(sound[:len(sound)/2]) - decibels(sound[len(sound)/2:])
	return float64(len(rises)-1) / (rises[len(rises)-1] - rises[0]), fall / 0.2 * math.Ln10 / 20
}

func TestBendsFollowTheRouteAndTheZones(t *testing.T) {
	for steps, semitones := range map[string]float64{
		"e0 7f 7f; 90 45 64": 2,
		"e0 7f 7f; /midi/mpe 1; e0 00 40; /midi/mpe 0; 90 45 64":               0,
		"/midi/mpe 1; e0 7f 7f; /midi/mpe 0; e0 00 40; 91 45 64":               0,
		"e0 7f 7f; /midi/channel 2; e0 00 40; /midi/channel 0; 90 45 64":       0,
		"e0 7f 7f; /midi/channel 1; 90 45 64":                                  2,
		"e1 7f 7f; /preset mpe 0; 91 45 64":                                    0,
		"/midi/mpe 1; e1 00 50; /midi/mpe 1; /preset mpe 0; 91 45 64":          12,
		"e0 7f 7f; 90 45 64; /midi/bend_range 7":                               7,
		"e0 7f 7f; /panic; /midi/bend_range 7; 90 45 64":                       0,
		"b0 65 00; b0 64 01; b0 06 40; b0 64 00; b0 26 32; e0 7f 7f; 90 45 64": 2.5,
		"e0 7f 7f; b0 79 00; 90 45 64":                                         0,
		"e0 7f 7f; b1 79 00; b0 7b 00; 90 45 64":                               2,

		"upper 0f; ee 00 50; 9e 45 64":                                         12,
		"upper 0f; e0 00 50; 90 45 64":                                         12, // channel 1 is a member
		"upper 02; ef 7f 7f; 9d 45 64":                                         2,
		"upper 02; ef 7f 7f; ec 00 00; 9c 45 64":                               -2, // outside the zone
		"lower 07; upper 07; e0 7f 7f; 98 45 64":                               0,
		"lower 07; upper 07; bf 64 00; bf 06 02; e1 00 50; 91 45 64":           12,
		"lower 07; upper 07; b9 65 00; b9 64 00; b9 06 18; e1 00 50; 91 45 64": 12,
		"lower 07; upper 07; b9 65 00; b9 64 00; b9 06 18; ea 00 50; 9a 45 64": 6,
		"lower 0f; upper 03; e0 7f 7f; 9b 45 64":                               2, // the last member that the lower zone keeps
		"lower 0f; upper 03; e0 7f 7f; 9c 45 64":                               0,
		"upper 03; lower 0e; ef 7f 7f; 9e 45 64":                               0, // the upper zone is left with no member
		"lower 07; upper 07; upper 00; e1 00 50; 91 45 64":                     12,
		"lower 07; e1 00 50; upper 07; 91 45 64":                               12,
		"lower 07; e0 7f 7f; e1 00 50; lower 07; 91 45 64":                     0,
		"lower 07; e0 7f 7f; e1 00 50; b1 79 00; 91 45 64":                     2,
		"lower 07; e0 7f 7f; e1 00 50; b0 79 00; 91 45 64":                     0,
		"/midi/bend_range 12; lower 07; e0 7f 7f; 91 45 64":                    2,
		"b3 65 00; b3 64 06; b3 06 02; e4 7f 7f; 94 45 64":                     2, // only a master channel configures
	} {
		if hz, _ := ringing(perform(t, steps)); !(math.Abs(12*math.Log2(hz/440)-semitones) < 0.02) {
			t.Errorf("%s: %.1f Hz, want a bend of %g", steps, hz, semitones)
		}
	}
}

func TestKeysAndPedalsAreLetGoOfAsTheStandardSays(t *testing.T) {
	for steps, damped := range map[string]bool{
		"b0 40 7f; 90 45 64; 80 45 00; b0 7b 00":                     false,
		"b0 40 7f; b0 7b 00; 90 45 64; 80 45 00":                     false,
		"b0 40 7f; 90 45 64; b0 7b 00; b0 40 00":                     true,
		"b0 40 7f; 90 45 64; 80 45 00; b0 79 00":                     true,
		"90 45 64; b0 79 00":                                         false,
		"b0 40 7f; 90 45 64; /midi/channel 2":                        true,
		"b0 40 7f; 90 45 64; 80 45 00; /midi/bind /leaf/flutter 64":  true,
		"/midi/mpe 1; b0 40 7f; 93 45 64; 83 45 00; /preset bound 0": true,
		"/midi/learn /leaf/flutter; b0 40 7f; 90 45 64; 80 45 00":    false,
		"lower 07; b0 40 7f; 91 45 64; lower 07":                     true,
		"lower 07; 91 45 64; upper 07; bf 7b 00":                     false,
		"lower 07; upper 07; bf 40 7f; 91 45 64; 81 45 00":           true,
		"lower 07; upper 07; bf 40 7f; 99 45 64; 89 45 00":           false,
		"upper 07; 99 45 64; bf 7b 00":                               true,
		"90 45 01; wait; 90 45 7f; 80 45 00":                         false,
		"90 45 7f; wait; 90 45 01; 80 45 00":                         true,
		"90 45 01; wait; 90 45 7f; 80 45 00; 90 45 00":               true,
		"90 45 01; b0 7b 00; 90 45 7f; 80 45 00":                     true,
		"80 45 00; 90 45 7f; 80 45 00":                               true,
		"/note 69 0.01; wait; /note 69 1; /note 69 0":                false,
		"/note 69 1; wait; /note 69 0.01; /note 69 0":                true,
		"/strike/body trunk; 90 45 7f; " + strings.Repeat("wait; ", 10) + "/preset plain 0; 90 45 7f; 80 45 00": false, // the first has died away
	} {
		want := 0.5
		if damped {
			want = 4.5
		}
		if _, decay := ringing(perform(t, steps)); !(math.Abs(decay-want) < 0.2) {
			t.Errorf("%s: it decays at %.2f/s, want %g", steps, decay, want)
		}
	}
}

func TestTheWheelAddsWindUntilItIsLetGoOf(t *testing.T) {
	for steps, want := range map[string]float64{
		"b0 01 7f":                                                12,
		"b0 02 7f; b0 78 00; b0 7b 00":                            12,
		"b0 01 7f; b1 79 00":                                      12,
		"b0 01 7f; /preset plain 0":                               12,
		"/wind/strength 4; b0 01 7f; b0 02 7f; b0 79 00":          4,
		"b0 01 7f; /midi/learn /leaf/flutter; b0 01 64; b0 01 00": 0,
		"b0 02 7f; /midi/bind /leaf/flutter 2":                    0,
		"b0 01 7f; /preset bound 0":                               0,
		"b0 01 7f; /midi/channel 2":                               0,
		"b0 01 7f; lower 0f":                                      0,
		"b0 01 7f; /panic":                                        0,
		"/midi/fine 1; b0 01 7f; b0 79 00; b0 21 00":              0,
	} {
		n := perform(t, "/midi/wind 12; "+steps)
		if pull(n, 1); math.Abs(n.Status().Wind-want) > 0.1+0.35*want { // it is slower near the ground
			t.Errorf("%s: the wind is %.1f m/s, want %g", steps, n.Status().Wind, want)
		}
	}
}

func TestLearningWaitsForAKnob(t *testing.T) {
	n := perform(t, "/midi/mpe 1; /midi/learn /leaf/flutter; b0 40 00; b0 42 7f; b0 43 00; b3 4a 40; b0 09 32")
	if got := send(t, n, "/midi/bind /leaf/flutter"); got != "/midi/bind /leaf/flutter 9" {
		t.Errorf("got %s", got)
	}
}

func TestSendAheadPlacesANoteOnItsSample(t *testing.T) {
	onset := func(frames float64) (first int) {
		n := perform(t, "wait")
		if _, err := n.SendAhead(n.Now()+frames/n.engine.Rate, say("/midi/in 144 69 100")); err != nil {
			t.Fatal(err)
		}
		for sound := pull(n, 0.1); sound[2*first] == 0; {
			first++
		}
		return first
	}
	if early, late := onset(100), onset(337); late-early != 237 {
		t.Errorf("the notes start at frames %d and %d", early, late)
	}
}

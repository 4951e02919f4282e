package node

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"zawa/node/internal/schedule"
)

var busyScore = []Cue{
	at(0, "/wind/strength 14"), at(0.02, "/ramp /wind/direction 30 0.2"), at(0.05, "/strike 0.9"),
	at(0.1, "/strike/body woodblock"), at(0.1, "/note 64 0.7"), at(0.15, "/plant/a/add 2 0 1"),
	at(0.2, "/preset sapling 0.05"), at(0.25, "/drop"), at(0.26, "/grab 0 2 0"), at(0.27, "/grab/move 0.3 0 0"),
}

func TestTheSamplesDoNotDependOnPullsOrProcessors(t *testing.T) {
	longRender(t)
	render := func(seed uint64, samples, processors int) []float32 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		n := open(t, twig(), Options{Seed: seed})
		n.Play(busyScore, 0)
		out := make([]float32, 2*rate*4/10)
		for part := range slices.Chunk(out, samples) {
			n.Process(part)
		}
		if n.Now() != 0.4 {
			t.Errorf("the clock reads %g s", n.Now())
		}
		return out
	}
	want := render(1, 2*rate, 2)
	if decibels(want) < -60 || slices.Equal(want, render(2, 2*rate, 2)) {
		t.Fatalf("at %.0f dB, the render is silent or ignores its seed", decibels(want))
	}
	for i, samples := range []int{2 * 1, 2 * 63, 2 * 64, 2 * 441, 2 * 1024, 7} {
		if !slices.Equal(render(1, samples, 1+i%4), want) {
			t.Errorf("pulls of %d samples give another sound", samples)
		}
	}
}

func TestARenderStartsSettledOnItsScoresOpening(t *testing.T) {
	longRender(t)
	want := pull(open(t, twig("/wind/strength 20", "/tree/kind shrub", "/tree/levels 3"), Options{}), 0.2)
	n := open(t, twig("/wind/strength 0"), Options{})
	n.Play([]Cue{at(0, "/tree/kind shrub"), at(0, "/wind/strength 20"), at(0, "/tree/levels 3")}, 0)
	if got := pull(n, 0.2); !slices.Equal(got, want) {
		t.Errorf("the score gives %.1f dB, and the same settings in a preset %.1f dB", decibels(got), decibels(want))
	}
}

func onset(stereo []float32) int {
	return slices.IndexFunc(stereo, func(x float32) bool { return math.Abs(float64(x)) > 1e-6 }) / 2
}

func TestAStrikeLandsOnItsSample(t *testing.T) {
	longRender(t)
	var delays []int
	for _, frame := range []int{1000, 1007, 1023, 1024, 1041} {
		n := open(t, twig(strikesAlone...), Options{})
		if err := n.SendAt(float64(frame)/rate, say("/strike 1")); err != nil {
			t.Fatal(err)
		}
		delays = append(delays, onset(pull(n, 0.03))-frame)
	}
	if slices.Min(delays) != slices.Max(delays) || delays[0] < 0 || delays[0] > 4 {
		t.Errorf("the strikes came %v samples late", delays)
	}
}

func TestRamps(t *testing.T) {
	n := open(t, twig("/wind/strength 0", "/wind/direction 350", "/leaf/size 0.02", "/listener/position 0 0 -4", "/mix/strike 0"), Options{})
	send(t, n, "/ramp /wind/strength 10 0.2", "/ramp /wind/direction 30 0.2", "/ramp /leaf/size 0.08 0.2",
		"/ramp /listener/position 2 0 -6 0.2", "/ramp /mix/strike 2 0.2", "/ramp /mix/whistle 0.5 0")
	expect(t, n, "/mix/whistle 0.5", "/wind/strength 0")
	pull(n, 0.1)
	for address, want := range map[string]float64{"/wind/strength": 5, "/wind/direction": 10, "/leaf/size": 0.04, "/listener/position": 1} {
		if got := value(t, n, address); math.Abs(got/want-1) > 0.02 {
			t.Errorf("half way, %s is %g, want %g", address, got, want)
		}
	}
	send(t, n, "/mix/strike 0.3")
	pull(n, 0.11)
	expect(t, n, "/wind/strength 10", "/wind/direction 30", "/leaf/size 0.08", "/listener/position 2 0 -6", "/mix/strike 0.3")
}

func TestARampStartsWhereTheLastOneEnds(t *testing.T) {
	n := open(t, twig("/wind/strength 0"), Options{})
	n.Play([]Cue{at(0.01, "/ramp /wind/strength 20 0.001"), at(0.011, "/ramp /wind/strength 20 100")}, 0)
	pull(n, 0.05)
	expect(t, n, "/wind/strength 20")
}

func TestWaitingMessagesKeepTheirOrderAndTheirLimit(t *testing.T) {
	n := open(t, twig(), Options{})
	for _, c := range []Cue{at(0.02, "/wind/strength 1"), at(0.02, "/wind/strength 2"), at(-5, "/wind/strength 3")} {
		if err := n.SendAt(c.Time, c.Message); err != nil {
			t.Fatal(err)
		}
	}
	pull(n, 0.01)
	expect(t, n, "/wind/strength 3")
	pull(n, 0.02)
	expect(t, n, "/wind/strength 2")

	wantError(t, "a bad message", n.SendAt(1, say("/strik")), "did you mean")
	wantError(t, "a bad time", n.SendAt(math.NaN(), say("/strike")), "finite")
	for range schedule.MaxWaiting {
		if err := n.SendAt(1e300, say("/strike")); err != nil {
			t.Fatal(err)
		}
	}
	wantError(t, "one more", n.SendAt(1, say("/strike")), "limit of 4096")
	if pull(n, 0.01); send(t, n, "/strike") == "" || n.Stats().Strikes != 1 {
		t.Errorf("a plain strike made %d", n.Stats().Strikes)
	}
}

func TestARenderLosesNoneOfABurstOfNotes(t *testing.T) {
	longRender(t)
	n := open(t, twig(), Options{})
	n.Play(slices.Repeat([]Cue{at(0.001, "/strike 0.1")}, 10_000), 0)
	pull(n, 0.1)
	if _, played := n.StrikesSince(0); played != 10_000 {
		t.Errorf("%d strikes were played", played)
	}
}

func TestStemsSumToTheMix(t *testing.T) {
	n := open(t, twig("/wind/strength 30", "/master/gain 12"), Options{Stems: true})
	send(t, n, "/strike 1")
	for frame := range slices.Chunk(pull(n, 0.2), 2*(1+len(Stems()))) {
		if sum := frame[2] + frame[4] + frame[6] + frame[8]; math.Abs(float64(sum-frame[0])) > 1e-5 {
			t.Fatalf("the stems sum to %g, and the mix is %g", sum, frame[0])
		}
	}
}

func TestEventsAtTheStartOfARenderKeepTheirOrder(t *testing.T) {
	first := func(cues ...Cue) []float32 {
		n := open(t, twig(strikesAlone...), Options{})
		n.Play(cues, 0)
		return pull(n, 0.05)
	}
	bell := []Cue{at(0, "/strike/body bell"), at(0, "/strike")}
	if !slices.Equal(first(bell...), first(append(bell, at(0, "/strike/body woodblock"))...)) {
		t.Error("the strike reached a body that was chosen after it")
	}
}

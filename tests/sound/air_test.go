package sound

import (
	"math"
	"slices"
	"testing"

	"zawa/dsp"
	"zawa/node"
)

// earLead returns the milliseconds by which the left channel comes before the right.
func (k take) earLead() float64 {
	const most = 60
	left, right := k.channel(0).samples, k.channel(1).samples
	best, likest := 0, 0.0
	for lag := -most; lag <= most; lag++ {
		sum := 0.0
		for i := most; i < len(left)-most; i++ {
			sum += float64(left[i] * right[i+lag])
		}
		if sum > likest {
			best, likest = lag, sum
		}
	}
	return 1000 * float64(best) / k.rate
}

// onset returns the seconds until the sound first reaches a twentieth of its peak.
func (k take) onset() float64 {
	level := float32(math.Pow(10, k.peak()/20) / 20)
	return float64(slices.IndexFunc(k.samples, func(x float32) bool { return max(x, -x) > level })/k.channels) / k.rate
}

func TestOnHeadphonesASourceAtOneSideLeads(t *testing.T) {
	const sapling = "sapling wind/surroundings=0 listener/position=0,1,-8"
	for name, s := range map[string]scene{
		"leaves":  {preset: sapling},
		"a knock": {preset: sapling + still + strikesAlone, score: "0.01 /strike"},
		"a block": {preset: sapling + still + " strike/body=woodblock", score: "0.01 /strike"},
	} {
		for facing, side := range map[string]float64{"90": 1, "270": -1, "0": 0} {
			turned := scene{preset: s.preset + " listener/facing=" + facing, score: s.score, seconds: 0.2, Options: node.Options{Layout: dsp.Binaural}}.render(t)
			if side == 0 {
				within(t, name+" ahead, ms", turned.earLead(), -0.05, 0.05)
				continue
			}
			within(t, name+" at one side, ms", side*turned.earLead(), 0.55, 0.8)
			within(t, name+": the nearer ear over the other, dB", side*(turned.channel(0).level()-turned.channel(1).level()), 1, 20)
		}
	}
}

func TestAirDullsAStruckBody(t *testing.T) {
	treble := func(z string) float64 {
		k := scene{preset: "sapling strike/body=chime listener/position=0,1,-" + z + still, score: "0 /strike 1", seconds: 0.2}.render(t)
		return k.band(7000, 9000) - k.band(500, 1500)
	}
	within(t, "the further loss at 8 kHz, 200 m away", treble("10")-treble("200"), 7, 22)
}

func TestFarSoundsArriveLateOnlyWithEcho(t *testing.T) {
	const far = "sapling listener/position=0,1,-103" + still
	onset := func(echo, score string) float64 {
		return scene{preset: far + " space/echo=" + echo, score: score, seconds: 0.5}.render(t).onset()
	}
	for _, score := range []string{"0.1 /strike", "0.1 /note 60\n0.11 /note 60 0", "0.1 /drop/at 0 2 0", "0.1 /touch 3\n0.11 /touch 0"} {
		within(t, "with none", onset("0", score)-0.1, -0.001, 0.002)
		within(t, "with it", onset("1", score)-0.1, 103/343.2-0.002, 103/343.2+0.003)
	}
	stopped := scene{preset: far + " space/echo=1", score: "0.1 /strike\n0.2 /panic", seconds: 0.5}.render(t)
	within(t, "a strike that a panic overtakes", stopped.peak(), math.Inf(-1), math.Inf(-1))
}

func TestAnAxeRingsOutInAWoodAndNotInAMeadow(t *testing.T) {
	const wood = "broadleaf tree/motion=noise"
	trees := ""
	for _, place := range []string{"a/add 20 0 25", "b/add -35 0 10", "c/add 5 0 -45", "d/add -30 0 -40", "e/add 50 0 -10"} {
		trees += "0 /plant/" + place + "\n"
	}
	late := func(preset, plants, echo string) float64 {
		k := scene{preset: preset + still + strikesAlone + " strike/body=woodblock space/echo=" + echo, score: plants + "0 /strike 1", seconds: 0.5}.render(t)
		return k.part(0.25, 0.5).level() - k.part(0, 0.25).level()
	}
	dry := late(wood, trees, "0")
	within(t, "among trees", late(wood, trees, "1")-dry, 10, math.Inf(1))
	within(t, "in a meadow", late("meadow tree/motion=noise", "", "1")-dry, -4, 4)
}

func TestADropLandsUnderItsPoint(t *testing.T) {
	from := func(point string) take {
		return scene{preset: "sapling" + still, score: "0 /drop/at " + point, seconds: 0.05}.render(t)
	}
	left := from("-5 2 -3")
	within(t, "the left over the right", left.channel(0).level()-left.channel(1).level(), 20, math.Inf(1))
	within(t, "from a quarter of the height", from("-5 0.5 -3").level()-left.level(), -9, -4)
}

// Every voice sounds, through the ground, the trunks and a head.
func TestAllStemsSumToTheMixWhateverTheBlocks(t *testing.T) {
	s := scene{
		preset:  littleTree + wind(20) + " rain/rate=10 wood/creak=1 chime/count=4 space/echo=1",
		score:   "0 /plant/other/add 9 0 9\n0.1 /break",
		Options: node.Options{Rate: 16_000, Layout: dsp.Binaural, AllStems: true},
	}
	width, renders := 2*(1+len(node.AllStems())), [2][]float32{}
	for i, frames := range [...]int{16_000, 37} {
		n := s.open(t)
		renders[i] = make([]float32, 16_000*width)
		for block := range slices.Chunk(renders[i], frames*width) {
			n.Process(block)
		}
		n.Close()
	}
	if !slices.Equal(renders[0], renders[1]) {
		t.Error("the size of the blocks changes the sound")
	}
	all := take{samples: renders[0], channels: width}
	rest := all.channel(0)
	for i, name := range node.AllStems() {
		stem := all.channel(2 + 2*i)
		within(t, name, stem.level(), -65, -10)
		for k, x := range stem.samples {
			rest.samples[k] -= x
		}
	}
	within(t, "what is left of the mix", rest.peak(), math.Inf(-1), -110)
}

// A program that was written for the first release may count on five tracks in a frame.
func TestTheFirstFourStemsKeepTheirPlacesAndSumToTheMix(t *testing.T) {
	const rate, width = 16_000, 5
	n := scene{preset: littleTree + still + " rain/rate=10", Options: node.Options{Rate: rate, Layout: dsp.Mono, Stems: true}}.open(t)
	defer n.Close()
	all := take{samples: make([]float32, rate*width), channels: width}
	n.Process(all.samples)
	within(t, "the seconds that were pulled", n.Now(), 1, 1)
	within(t, "the rain, under strike", all.channel(4).level(), -65, -10)
	for frame := range slices.Chunk(all.samples, width) {
		frame[0] -= frame[1] + frame[2] + frame[3] + frame[4]
	}
	within(t, "what is left of the mix", all.channel(0).peak(), math.Inf(-1), -110)
}

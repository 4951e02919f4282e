package sound

import (
	"math"
	"slices"
	"testing"

	"zawa/dsp"
	"zawa/node"
)

// littleTree is quick to grow and to move.
const littleTree = "broadleaf tree/levels=3"

func TestAGaleOrAHandMakesWoodCreakAndStillAirDoesNot(t *testing.T) {
	const creaking = littleTree + " wood/creak=1" + rainAlone
	gale := hear(t, creaking+wind(22), 2)
	within(t, "in a gale", gale.level(), -45, -20)
	within(t, "its centroid, where recordings have 1.5 to 5 kHz", gale.centroid(), 1200, 5000)
	within(t, "in a light air", hear(t, creaking+wind(2), 1).peak(), math.Inf(-1), math.Inf(-1))
	within(t, "in grass", hear(t, creaking+wind(22)+" tree/kind=grass", 0.5).peak(), math.Inf(-1), math.Inf(-1))
	within(t, "in half the wind", hear(t, creaking+wind(11), 2).level()-gale.level(), -30, -5)
	within(t, "from 30 m", hear(t, creaking+wind(22)+" listener/position=0,1.6,-30", 2).level()-gale.level(), -28, -12)

	pulled := scene{preset: creaking + still, score: "0.3 /grab 1 2.5 0\n0.3 /grab/move 0.3 -0.3 0", seconds: 4}.render(t)
	within(t, "before the hand", pulled.part(0, 0.3).peak(), math.Inf(-1), math.Inf(-1))
	within(t, "under the hand", pulled.part(0.3, 0.8).level(), -45, -10)
	within(t, "while it holds still", pulled.part(3.5, 4).level(), math.Inf(-1), -80)
}

func pull(n *node.Node, seconds float64) take {
	k := take{channels: 2, rate: 48_000, samples: make([]float32, 2*int(seconds*48_000))}
	n.Process(k.samples)
	return k
}

func poseOf(t *testing.T, n *node.Node) (lost, lostLeaves []bool) {
	done := make(chan bool)
	go func() {
		pose, _ := n.Pose()
		lost, lostLeaves = pose.Lost, pose.LostLeaves
		close(done)
	}()
	for {
		select {
		case <-done:
			return lost, lostLeaves
		case <-t.Context().Done():
			return nil, nil
		default:
			pull(n, 0.01)
		}
	}
}

func TestALimbCracksFallsAndLandsAsLateAsItsHeightSays(t *testing.T) {
	n := scene{preset: littleTree + bare + still + strikesAlone, score: "0.1 /break 0.8"}.open(t)
	defer n.Close()
	k := pull(n, 3)
	breaks, _ := n.BreaksSince(0)
	if len(breaks) != 1 || breaks[0].Plant != "tree" {
		t.Fatalf("the breaks are %+v", breaks)
	}
	within(t, "the first crack", k.part(0.1, 0.15).peak(), -50, -10)
	levels := k.levels(0.02)
	snap := 0.02 * float64(slices.Index(levels, slices.Max(levels[:40])))
	within(t, "the snap", snap, 0.2, 0.8)

	// Only the landing has a thud. The crown slows a limb, by at most half.
	thuds := make([]float64, 40)
	for i := range thuds {
		thuds[i] = k.part(snap+0.2+0.05*float64(i), snap+0.25+0.05*float64(i)).band(20, 150)
	}
	landing := slices.IndexFunc(thuds, func(thud float64) bool { return thud > slices.Max(thuds)-10 })
	within(t, "the fall, over a free one from the break", (0.225+0.05*float64(landing))/math.Sqrt(2*breaks[0].At[1]/9.81), 0.8, 1.8)
}

func TestBrokenLimbsAreGoneUntilTheTreeIsRestored(t *testing.T) {
	n := scene{preset: littleTree + steady + " wind/surroundings=0", score: "2 /break 1\n2.1 /break 1\n2.2 /break 1"}.open(t)
	defer n.Close()
	whole := pull(n, 2).part(1, 2).band(2000, 8000)
	pull(n, 3)
	within(t, "the leaves that are left", pull(n, 1).band(2000, 8000)-whole, -12, -1)
	breaks, count := n.BreaksSince(0)
	lost, lostLeaves := poseOf(t, n)
	if count != 3 || lost[0] || !lost[breaks[0].Segment] || !slices.Contains(lostLeaves, true) || !slices.Contains(lostLeaves, false) {
		t.Fatalf("the pose does not show %+v", breaks)
	}

	if _, err := n.Send(node.Message{Address: "/tree/restore"}); err != nil {
		t.Fatal(err)
	}
	pull(n, 2)
	within(t, "restored", pull(n, 1).band(2000, 8000)-whole, -1, 1)
	mended, _ := n.BreaksSince(count)
	if lost, _ = poseOf(t, n); lost != nil || len(mended) != 1 || mended[0].Segment != -1 {
		t.Errorf("the news is %+v", mended)
	}
}

func TestAPanicSilencesALimbThatIsBreakingOrOnItsWay(t *testing.T) {
	for _, place := range []string{"", " space/echo=1 listener/position=0,1.6,-100"} {
		s := scene{preset: littleTree + still + strikesAlone + place, score: "0 /break 1\n0.1 /panic\n2 /break 0.5", seconds: 3}
		s.Rate = 16_000
		k := s.render(t)
		within(t, "after the panic"+place, k.part(0.4, 2).peak(), math.Inf(-1), -90)
		within(t, "the next break"+place, k.part(2, 3).peak(), -70, 0)
	}
}

func TestTheLastWordOnAWholePlantIsThatItIsMended(t *testing.T) {
	for _, then := range []string{
		"1.5 /tree/wood bamboo", "1.5 /tree/kind none", "1.5 /preset sapling", "1.5 /tree/restore\n1.6 /tree/wood bamboo",
		"1.5 /space/echo 1\n1.5 /listener/position 0 1.6 -100\n1.6 /break 1\n1.7 /tree/restore", // which must not overtake it
	} {
		n := scene{preset: littleTree + still, score: "0 /break 1\n" + then, Options: node.Options{Rate: 8000, Layout: dsp.Mono}}.open(t)
		n.Process(make([]float32, 3*8000))
		if news, _ := n.BreaksSince(0); len(news) != 2 || news[0].Segment < 0 || news[1].Segment != -1 {
			t.Errorf("after %q the news is %+v", then, news)
		}
		n.Close()
	}
}

// A render's tail lasts while something rings, and must not end between the snap and the landing.
func TestALimbRingsUntilItHasLanded(t *testing.T) {
	n := scene{preset: "pine" + bare + still + strikesAlone, score: "0 /break 0.1"}.open(t)
	defer n.Close()
	for pull(n, 0.05); n.Status().Ringing && n.Now() < 10; {
		pull(n, 0.02)
	}
	within(t, "what comes after", pull(n, 2).peak(), math.Inf(-1), -70)
}

func TestWindBreaksOnlyWoodThatIsTooWeakForIt(t *testing.T) {
	for _, c := range []struct {
		settings string
		breaks   bool
	}{
		{wind(40), false}, {wind(12) + " wood/breakage=1", false}, {wind(28) + " wood/breakage=0.1", false}, {wind(28) + " wood/breakage=1", true},
	} {
		n := scene{preset: "broadleaf" + c.settings, Options: node.Options{Rate: 8000, Layout: dsp.Mono}}.open(t)
		n.Process(make([]float32, 3*8000))
		if _, count := n.BreaksSince(0); count > 0 != c.breaks {
			t.Errorf("%s: %d limbs break", c.settings, count)
		}
		n.Close()
	}
}

package physics

import (
	"math"
	"strings"
	"testing"
)

func drawn(t *testing.T, rows string) Leaf {
	leaf := plainLeaf(t)
	var err error
	if leaf.Outline, err = ParseOutline(rows); err != nil {
		t.Fatal(err)
	}
	return leaf
}

// Each of a beam's modes has four times its mean square at the tip, and the rest of a narrow strip's edge moves as the mean.
func TestAStripsEdgeLandsAsABeamsDoes(t *testing.T) {
	var squares, fourths float64
	for cell := range 30 {
		x, square := (float64(cell)+0.5)/30, 0.0
		for _, k := range []float64{1.8751, 4.6941, 7.8548} {
			shape := math.Cosh(k*x) - math.Cos(k*x) - (math.Cosh(k)+math.Cos(k))/(math.Sinh(k)+math.Sin(k))*(math.Sinh(k*x)-math.Sin(k*x))
			square += shape * shape / 3
		}
		squares, fourths = squares+square, fourths+square*square
	}
	if got, want := NewBlade(drawn(t, strings.Repeat("x/", 30)).Outline).plate.Whip, fourths/squares; math.Abs(got/want-1) > 0.02 {
		t.Errorf("its whip is %.3f, want %.3f", got, want)
	}
}

// These have one area and one length, so without their solved modes they would flutter and land alike.
func TestTheSolvedModesTellOutlinesOfOneAreaApart(t *testing.T) {
	const broad, narrow = "xxxxxxxxxxxxxxxxxxxx/", ".........xx/"
	paddle := drawn(t, strings.Repeat(broad, 10)+strings.Repeat(narrow, 20))
	spear := drawn(t, strings.Repeat(narrow, 20)+strings.Repeat(broad, 10))
	a, b := NewBlade(paddle.Outline), NewBlade(spear.Outline)
	pitch, onset := b.Rustle(spear).ContactHz/a.Rustle(paddle).ContactHz, b.stalk(&spear).Onset/a.stalk(&paddle).Onset
	if t.Logf("a spear lands %.2f times as high as a paddle, and needs %.2f times the wind", pitch, onset); pitch < 1.4 || onset < 1.3 {
		t.Fail()
	}
}

func TestVeinsSoundAtTheFirstModeOfTheirPanels(t *testing.T) {
	plain := plainLeaf(t)
	veined, b := plain, NewBlade(plain.Outline)
	veined.Veins = 10
	best, most := 0.0, 0.0
	for hz := 500.0; hz < 20_000; hz *= 1.01 {
		if gain := b.radiation(&veined, hz) / b.radiation(&plain, hz); gain > most {
			best, most = hz, gain
		}
	}
	// A strip 8 mm wide, clamped along both sides. A damped resonance peaks a little above its frequency.
	want := 22.37 / (2 * math.Pi * 0.008 * 0.008) * 0.0002 * math.Sqrt(greenYoung/greenDensity/12/0.91)
	if best < want || best > 1.15*want {
		t.Errorf("the veins add most at %.0f Hz, want %.0f", best, want)
	}
}

func TestWakesBuildUpAfterTheWindAndTheGroundsLast(t *testing.T) {
	p, air := planted(t, Form{Kind: Tall, Levels: 3, Branching: 4, LeavesPerEdge: 8}, livingWood), NewAir(1)
	p.Motion = Noise
	before, _ := stand(p, air, 6, 1)
	soon, _ := stand(p, air, 12, 30)
	after, _ := stand(p, air, 12, 500)
	decibels := func(a, b Wake) float64 { return 10 * math.Log10(a.Power/b.Power) }
	// Twice the speed gives 18 dB by Curle's law, less what folding leaves save.
	crown, ground := decibels(after.Wakes.Crown, before.Wakes.Crown), decibels(after.Wakes.Ground, before.Wakes.Ground)
	if crown < 14 || crown > 17 || ground < 18 || ground > 21 {
		t.Errorf("the crown's rises by %.1f dB, and the ground's by %.1f", crown, ground)
	}
	crown, ground = decibels(after.Wakes.Crown, soon.Wakes.Crown), decibels(after.Wakes.Ground, soon.Wakes.Ground)
	if crown < 1 || ground < crown+1 {
		t.Errorf("after 0.3 s the crown's has %.1f dB to go, and the ground's %.1f", crown, ground)
	}
}

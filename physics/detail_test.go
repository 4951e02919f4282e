package physics

import (
	"math"
	"testing"
)

func TestACrowdedCrownSoundsTheSameWhenNotTestedInEveryStep(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	rates := planted(t, Form{Kind: Tall, Levels: 4, Branching: 5, LeavesPerEdge: 30, Seed: 1}, livingWood).rates
	blow := func() (sum trial, repeats int) {
		p, air, last := NewPlant(rates, plainLeaf(t), 1), NewAir(1), 0.0
		for range 30 {
			a, _ := stand(p, air, 20, 1)
			if sum.count(&a); a.Patches[0].Rub == last {
				repeats++
			}
			last = a.Patches[0].Rub
		}
		return sum, repeats
	}
	defer func(was int) { blurringHits = was }(blurringHits)
	blurringHits = math.MaxInt
	want, none := blow()
	for limit, wantRepeats := range map[int]int{600: 15, 100: 20} {
		blurringHits = limit
		got, repeats := blow()
		if hits, rub := got.hitPower/want.hitPower, got.rub/want.rub; repeats != wantRepeats || none > 0 || !(math.Abs(hits-1) < 0.1 && math.Abs(rub-1) < 0.1) {
			t.Errorf("with %d steps repeated against %d, it has %.3f of the hits' power and %.3f of the rubbing", repeats, none, hits, rub)
		}
	}
}

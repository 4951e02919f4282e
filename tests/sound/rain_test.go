package sound

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"zawa/node"
)

// rainAlone leaves only the voices that are silent until asked for.
const rainAlone = strikesAlone + " mix/strike=0"

func rain(rate float64) string { return fmt.Sprint(" rain/rate=", rate) }

// The squared blows of Marshall and Palmer's drops sum to about the 1.8th power of the rate. The largest are the
// dullest, and leaves give way before them, which takes some of that back.
func TestRainGrowsWithItsRate(t *testing.T) {
	for _, tree := range []string{"sapling", "sapling" + bare} {
		level := func(rate float64) float64 { return hear(t, tree+still+rain(rate), 1).level() }
		within(t, tree+": from 0.5 to 5 mm/h", level(5)-level(0.5), 12, 20)
		within(t, tree+": from 5 to 50 mm/h", level(50)-level(5), 12, 20)
	}
}

func TestRainRingsTheLeavesThatAreThere(t *testing.T) {
	const tree = "broadleaf tree/motion=noise rain/rate=5" + still
	on := func(leaf string) take { return hear(t, tree+" leaf/species="+leaf, 1.5) }
	ground, takes := hear(t, tree+bare, 1.5), map[string]take{"palm": on("palm"), "pine": on("pine"), "dead-oak": on("dead-oak")}
	within(t, "dead leaves over the ground alone", takes["dead-oak"].level()-ground.level(), 4, 20)
	within(t, "a bare plant over none", ground.level()-hear(t, tree+" tree/kind=none", 1.5).level(), -0.5, 0.5)
	for _, pair := range [][2]string{{"palm", "pine"}, {"palm", "dead-oak"}, {"pine", "dead-oak"}} {
		a, b := takes[pair[0]], takes[pair[1]]
		most := 0.0
		for low := 250.0; low < 10_000; low *= 2 {
			most = max(most, math.Abs(a.band(low, 2*low)-a.level()-b.band(low, 2*low)+b.level()))
		}
		within(t, fmt.Sprint(pair, ": the greatest difference of colour"), most, 2, 30)
	}
}

func TestWindDrivesTheRain(t *testing.T) {
	level := func(speed float64) float64 {
		return hear(t, "broadleaf tree/motion=noise"+rainAlone+rain(5)+steady+wind(speed), 1).level()
	}
	within(t, "at 20 m/s over still air", level(20)-level(0), 2, 12)
}

func TestACrownDripsAfterTheRainAndAStrikeShakesItDown(t *testing.T) {
	after := func(shower float64, then string) take {
		score := fmt.Sprintln(0, "/rain/rate 30\n", shower, "/rain/rate 0\n", then)
		s := scene{preset: "sapling tree/motion=noise" + still + rainAlone, score: score, seconds: 8}
		s.Rate = 16_000
		return s.render(t)
	}
	soaked := after(4, "")
	drips := soaked.part(6, 8).level()
	within(t, "the drips against the rain", drips-soaked.part(3, 4).level(), -30, -5)
	within(t, "those after a brief shower, against them", after(0.4, "").part(2.4, 4.4).level()-drips, math.Inf(-1), -10)
	within(t, "those of a rebuilt plant", after(4, "5 /tree/wood bamboo").part(6, 8).level()-drips, -6, 6)
	within(t, "those of leaves made smaller", after(4, "6 /leaf/size 0.02").part(6, 7).level()-drips, -30, 2)
	within(t, "a strike's shower", after(4, "7 /strike 1").part(7, 7.6).level()-drips, 4, 25)
	within(t, "a gust's", after(4, "6 /wind/gust 10 2").part(7, 8).level()-drips, 3, 25)
}

func TestRainFollowsAChangeOfLeaf(t *testing.T) {
	const tree = "broadleaf tree/motion=noise rain/rate=5" + still
	treble := func(settings, score string) float64 {
		k := scene{preset: tree + settings, score: score, seconds: 3}.render(t).part(1.5, 3)
		return k.band(8000, 16_000) - k.band(1000, 4000)
	}
	changed := treble("", "0.5 /leaf/dryness 1")
	within(t, "the treble over that of green leaves", changed-treble("", ""), 2, 20)
	within(t, "and over that of leaves that were always dead", changed-treble(" leaf/dryness=1", ""), -1, 1)
}

// Dead leaves would ring too long to pass, did the drops not damp them.
func TestYardstickRainIsNearToRecordings(t *testing.T) {
	trees := []string{"broadleaf", "autumn"}
	if *wholeTable {
		trees = append(slices.Clone(tenTrees), "palm")
	}
	for _, tree := range trees {
		var takes []take
		for seed := range seeds() {
			takes = append(takes, scene{preset: tree + still + rain(5), seconds: 20, Options: node.Options{Seed: seed + 1}}.render(t))
		}
		for _, f := range judge(t, "listen.py", refs("rain"), takes...)[:len(takes)] {
			within(t, tree+"'s distance", f["real"], 0.001, 0.22)
		}
	}
}

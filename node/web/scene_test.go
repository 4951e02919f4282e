package web

import (
	"testing"

	"zawa/node"
)

func TestThePageIsToldOfEveryPlantAndOfEachShapeOnce(t *testing.T) {
	r := newRig(t, Options{})
	s := r.open(feedPath)
	r.set("/plant/a/add 3 0 4 sapling")
	r.set("/plant/a/position 5 0 6")
	var told *scene
	stills := map[int]int{}
	until := func(holds func() bool) {
		s.until(func(b bulletin, _ []byte) bool {
			if b.Scene != nil {
				told = b.Scene
			}
			if b.Still != nil {
				stills[b.Still.Shape]++
			}
			return told != nil && holds()
		})
	}
	until(func() bool { return len(stills) == 2 && told.Plants[1].At == [3]float64{5, 0, 6} })
	flag, sapling := told.Plants[0], told.Plants[1]
	if flag.Name != "tree" || flag.Leaf != -1 || sapling.Name != "a" || told.Leaves[sapling.Leaf].Size <= 0 {
		t.Errorf("the scene is %+v", told)
	}
	if got, want := told.Shapes[flag.Shape].Leaves+told.Shapes[sapling.Shape].Leaves, r.node.Stats().Leaves; got != want {
		t.Errorf("%d leaves, want %d", got, want)
	}
	r.set("/leaf/dryness 1")
	until(func() bool { return told.Leaves[sapling.Leaf].Dryness == 1 })
	r.set("/plant/a/position 7 0 8")
	until(func() bool { return told.Plants[1].At[0] == 7 })
	r.set("/plant/a/remove")
	until(func() bool { return len(told.Plants) == 1 })
	if len(told.Shapes) != 1 || stills[flag.Shape] != 1 || stills[sapling.Shape] != 1 {
		t.Errorf("%d shapes are left, and the stills were %v", len(told.Shapes), stills)
	}
}

func TestThePageIsToldOfLateSteps(t *testing.T) {
	r := &rig{t: t}
	n, err := node.New(load(t, "flag"), node.Options{Live: true})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	eventually(t, "the sound to outrun the physics", func() bool {
		n.Process(make([]float32, 2*48_000))
		return n.Status().Late > 0
	})
	if r.Server, err = Listen(n, Options{Address: "127.0.0.1:0"}); err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	r.open(feedPath).until(func(b bulletin, _ []byte) bool {
		return b.Work != nil && b.Work.Late == n.Status().Late && b.Work.Resets == 0
	})
}

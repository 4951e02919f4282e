package node

import (
	"math"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"zawa/node/internal/nodetest"
	"zawa/presets"
)

const (
	rate     = 48_000
	twigFile = nodetest.TwigFile
)

var (
	say, at, twig, midi        = nodetest.Say, nodetest.At, nodetest.Twig, nodetest.MIDI
	load, loadText, folderWith = nodetest.Load, nodetest.LoadText, nodetest.FolderWith
	wantError, decibels        = nodetest.WantError, nodetest.Decibels
	longRender                 = nodetest.LongRender
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var strikesAlone = []string{"/wind/strength 0", "/mix/collision 0", "/mix/friction 0", "/mix/whistle 0"}

// open returns a node that fails the test on any report, unless o takes them.
func open(t testing.TB, p *presets.Preset, o Options) *Node {
	t.Helper()
	if o.Report == nil {
		o.Report = func(err error) { t.Errorf("reported: %v", err) }
	}
	n, err := New(p, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.Close)
	return n
}

// send returns what the last message became, or its answer.
func send(t testing.TB, n *Node, lines ...string) (fate string) {
	t.Helper()
	for _, line := range lines {
		result, err := n.Send(say(line))
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		var parts []string
		for _, m := range result.Applied {
			parts = append(parts, m.String())
		}
		if fate = strings.Join(parts, "; "); result.Answer != nil {
			fate = result.Answer.String()
		}
	}
	return fate
}

// expect asks for each value, given as its answer should be.
func expect(t testing.TB, n *Node, answers ...string) {
	t.Helper()
	for _, want := range answers {
		if got := send(t, n, strings.Fields(want)[0]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func refused(t testing.TB, n *Node, line, cause string) {
	t.Helper()
	_, err := n.Send(say(line))
	wantError(t, line, err, cause)
}

// value asks for a parameter's first number.
func value(t testing.TB, n *Node, address string) float64 {
	t.Helper()
	result, err := n.Send(say(address))
	if err != nil {
		t.Fatal(err)
	}
	x, _ := result.Answer.Args[0].Number()
	return x
}

func pull(n *Node, seconds float64) []float32 {
	out := make([]float32, int(math.Round(seconds*n.engine.Rate))*n.engine.Width())
	n.Process(out)
	return out
}

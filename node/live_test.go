package node

import (
	"fmt"
	"runtime"
	"sync"
	"testing"
	"time"

	"zawa/presets"
)

func TestGesturesCannotCrowdOutTriggers(t *testing.T) {
	n := open(t, twig(), Options{Live: true})
	for range 10_000 {
		_, _ = n.Send(say("/touch 1 1 0.1"))
		_, _ = n.Send(say("/midi/in 224 0 80"))
	}
	if send(t, n, "/strike", "/midi/in 144 60 90", "/touch 0", "/panic"); n.Stats().Strikes != 2 || n.Stats().Rejected == 0 {
		t.Errorf("got %+v", n.Stats())
	}
}

func TestMemoryIsFlatUnderAFloodFromManySides(t *testing.T) {
	n := open(t, twig(), Options{Live: true})
	flood := func() uint64 {
		var senders sync.WaitGroup
		for _, form := range []string{
			"/wind/strength %d", "/ramp /wind/direction %d 1000", "/tree/leaves_per_edge %d", "/plant/a/add %d 0 3", "/no/such/%d",
		} {
			senders.Go(func() {
				for i := range 2000 {
					_, _ = n.Send(say(fmt.Sprintf(form, i%23)))
				}
			})
		}
		for range 50 {
			send(t, n, "/strike")
			pull(n, 0.01)
			time.Sleep(time.Millisecond)
		}
		senders.Wait()
		send(t, n, "/tree/leaves_per_edge 3")
		n.Play(nil, 0) // which waits for the build
		// The plants that fade out are kept until the worker has stepped past their ends.
		for stepped, late := 0, n.Status().Late; stepped < 80; time.Sleep(time.Millisecond) {
			pull(n, 0.01)
			if now := n.Status().Late; now == late {
				stepped++
			} else {
				late = now
			}
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return memory.HeapAlloc
	}
	first, _, third := flood(), flood(), flood()
	if third > first+2<<20 || n.Stats().Strikes != 150 {
		t.Errorf("the heap went from %d to %d kB, and %d of 150 strikes came through", first>>10, third>>10, n.Stats().Strikes)
	}
}

// BenchmarkSend gives the cost of a message to whoever sends it, in the largest scene. Triggers wait behind it.
func BenchmarkSend(b *testing.B) {
	forest, err := presets.Load("forest")
	if err != nil {
		b.Fatal(err)
	}
	n := open(b, forest, Options{}) // which builds only when it is pulled
	for _, form := range []string{
		"/wind/strength %d", "/midi/in 176 16 %d", "/tree/age %d", "/plant/a/add %d 0 0 oak", "/plant/wood-500/position %d 0 0",
		"/preset forest %d", "/wind/strength/z %d", "/plant/lost/strike %d",
	} {
		messages := [2]Message{say(fmt.Sprintf(form, 1)), say(fmt.Sprintf(form, 2))}
		b.Run(messages[0].Address[1:], func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				_, _ = n.Send(messages[i%2])
			}
		})
	}
}

func TestLateStepsAreShown(t *testing.T) {
	n := open(t, twig(), Options{Live: true})
	n.Close() // so that no worker keeps up
	pull(n, 1)
	if status, stats := n.Status(), n.Stats(); status.Late < 90 || stats.Late != status.Late || stats.Resets != 0 {
		t.Errorf("of 100 steps, %d are late in the status and %d in the stats", status.Late, stats.Late)
	}
}

// Command chord plays 64 notes at once on a live node that is pulled 64 frames at a time. For each of five such chords it
// prints the CPU time of the costliest callback, in milliseconds. Its argument is the body.
//
// The benchmarks also build it against the first release, so it keeps to what that has.
package main

import (
	"fmt"
	"log"
	"os"
	"runtime"
	"time"

	"zawa/internal/cputime"
	"zawa/node"
	"zawa/presets"
)

const rate, frames = 48_000, 64

func main() {
	preset, err := presets.Load("broadleaf")
	if err != nil {
		log.Fatal(err)
	}
	preset.Set("/strike/body", os.Args[1])
	n, err := node.New(preset, node.Options{Rate: rate, Live: true, Block: frames})
	if err != nil {
		log.Fatal(err)
	}
	runtime.LockOSThread()
	play(n)
	for range 5 {
		for note := range 64 {
			send(n, "/note", node.Number(float64(24+note)), node.Number(0.8))
		}
		fmt.Println(1e3 * play(n).Seconds())
	}
	n.Close()
}

func send(n *node.Node, address string, args ...node.Arg) {
	if _, err := n.Send(node.Message{Address: address, Args: args}); err != nil {
		log.Fatal(err)
	}
}

// play pulls a tenth of a second in real time, and returns the costliest callback.
func play(n *node.Node) (most time.Duration) {
	out := make([]float32, 2*frames)
	for range rate / frames / 10 {
		start := cputime.Thread()
		n.Process(out)
		most = max(most, cputime.Thread()-start)
		time.Sleep(frames * time.Second / rate)
	}
	return most
}

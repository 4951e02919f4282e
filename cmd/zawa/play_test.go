package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"zawa/node"
	"zawa/node/live"
)

func TestStatusLine(t *testing.T) {
	for want, got := range map[string]string{
		"wind  8.2 m/s  level -27 dBFS  load  5% audio 12% physics": statusLine(node.Status{Wind: 8.21, Level: -27.2, Load: 0.12}, live.Stats{Load: 0.05}),
		"wind  0.0 m/s  level   silent  load  0% audio 90% physics  detail reduced  no device  underruns 3  late steps 7  resets 1": statusLine(
			node.Status{Level: -120, Load: 0.9, Reduced: true, Late: 7, Resets: 1}, live.Stats{Lost: true, Underruns: 3}),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFullPipeHoldsNothingUp(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	p := newPrinter(w)
	for range 4 * printBacklog {
		p.line(strings.Repeat("x", 100))
	}
	go func() {
		p.texts <- ""
		<-p.flushed
		w.Close()
	}()
	if text, _ := io.ReadAll(r); !strings.Contains(string(text), "lines came too fast") {
		t.Error("the lines that were dropped are not told of")
	}
}

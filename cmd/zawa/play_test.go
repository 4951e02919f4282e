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

func TestPlayWritesOverNothingThatItNeeds(t *testing.T) {
	inStudio(t, map[string]string{"piece.txt": "0 /strike", "take.wav": "an earlier take"})
	for flags, want := range map[string]string{
		"--score piece.txt --stats piece.txt": "would be lost", "--preset twig.toml --stats twig.toml": "would be lost",
		"--record new.wav --stats ./new.wav": "both name",
	} {
		_, err := executeLine(strings.Fields("play --device null --midi off --osc off --duration 0.01 " + flags)...)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", flags, err)
		}
	}
	if err := os.Symlink("take.wav", "link.wav"); err != nil {
		t.Skip(err)
	}
	err := keepEarlierTake("link.wav", func(string) {})
	if kept, _ := os.ReadFile("take-1.wav"); string(kept) != "an earlier take" {
		t.Errorf("the take behind a link is not kept: %v", err)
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

package main

import (
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"zawa/node"
	"zawa/node/live"
)

const (
	statusPeriod = 200 * time.Millisecond
	printBacklog = 4096 // lines
	printLimit   = 200 * time.Millisecond
	eraseLine    = "\r\x1b[K"
)

// printer writes on a goroutine of its own, so that a full pipe or a paused terminal holds nothing up.
type printer struct {
	file     *os.File
	terminal bool
	texts    chan string // an empty one is the last
	skipped  atomic.Int64
	flushed  chan struct{}
}

func newPrinter(file *os.File) *printer {
	p := &printer{
		file: file, terminal: term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb",
		texts: make(chan string, printBacklog), flushed: make(chan struct{}),
	}
	go func() {
		defer close(p.flushed)
		for last := false; !last; {
			text := <-p.texts
			fmt.Fprint(file, text)
			if last = text == ""; len(p.texts) == 0 && p.skipped.Load() > 0 {
				fmt.Fprintf(file, "(%d lines came too fast to print)\n", p.skipped.Swap(0))
			}
		}
	}()
	return p
}

// line prints a line, in place of the status line if there is one.
func (p *printer) line(text string) {
	if p.terminal {
		text = eraseLine + text
	}
	select {
	case p.texts <- text + "\n":
	default:
		p.skipped.Add(1)
	}
}

// status redraws the last line of a terminal.
func (p *printer) status(text string) {
	if !p.terminal || len(p.texts) > 0 {
		return
	}
	if width, _, err := term.GetSize(int(p.file.Fd())); err == nil && width > 0 && len(text) >= width {
		text = text[:width-1] // a line that wraps cannot be erased
	}
	select {
	case p.texts <- eraseLine + text:
	default:
	}
}

// close erases the status line, and waits a moment for all to be printed.
func (p *printer) close() {
	last := []string{""}
	if p.terminal {
		last = []string{eraseLine, ""}
	}
	limit := time.After(printLimit)
	for _, text := range last {
		select {
		case p.texts <- text:
		case <-limit:
			return
		}
	}
	select {
	case <-p.flushed:
	case <-limit:
	}
}

func statusLine(s node.Status, audio live.Stats) string {
	level := "  silent"
	if s.Level > -90 {
		level = fmt.Sprintf("%3.0f dBFS", s.Level)
	}
	text := fmt.Sprintf("wind %4.1f m/s  level %s  load %2.0f%% audio %2.0f%% physics", s.Wind, level, 100*audio.Load, 100*s.Load)
	if s.Reduced {
		text += "  detail reduced"
	}
	if audio.Lost {
		text += "  no device"
	}
	count := func(name string, n uint64) {
		if n > 0 {
			text += fmt.Sprintf("  %s %d", name, n)
		}
	}
	count("underruns", audio.Underruns)
	count("late steps", s.Late)
	count("resets", s.Resets)
	return text
}

func callbackLine(s live.Stats) string {
	ms := func(d time.Duration) float64 { return d.Seconds() * 1000 }
	return fmt.Sprintf("callback median %.2f ms, 99.9%% %.2f ms, worst %.2f ms", ms(s.Median), ms(s.Rare), ms(s.Worst))
}

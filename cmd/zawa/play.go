package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"zawa/dsp"
	"zawa/internal/shortlog"
	"zawa/node"
	"zawa/node/live"
	"zawa/node/score"
	"zawa/node/wav"
	"zawa/node/web"
)

const (
	// leastThreads lets the callback run while the worker, the collector and a rebuild are all busy.
	leastThreads = 4
	shortestLoop = 0.01 // s
)

func playCommand() *cobra.Command {
	var flags playFlags
	cmd := &cobra.Command{
		Use:   "play",
		Short: "Play live, under OSC and MIDI control",
		Long:  "Play live, under OSC and MIDI control, until Ctrl-C, SIGTERM or --duration.",
		Example: `  zawa play --preset pine --set wind/strength=14
  zawa play --score piece.txt --loop --record take.wav`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			layout, err := flags.settle(cmd)
			if err != nil {
				return err
			}
			if os.Getenv("GOMAXPROCS") == "" {
				runtime.GOMAXPROCS(max(leastThreads, runtime.GOMAXPROCS(0)))
			}
			return newPlayer(&flags, layout).run(untilSignalled(cmd.Context()))
		},
	}
	flags.register(cmd)
	return cmd
}

// player is one run of play.
type player struct {
	flags   *playFlags
	layout  dsp.Layout
	console *printer
	faults  *shortlog.Log
	monitor *monitor // nil without --monitor

	output    *live.Output
	node      *node.Node
	inlets    []inlet
	recording *recording // nil without --record

	oscAddress netip.AddrPort // zero with --osc off
	web        *web.Server    // nil without --web
}

func newPlayer(flags *playFlags, layout dsp.Layout) *player {
	p := &player{flags: flags, layout: layout, console: newPrinter(os.Stderr)}
	p.faults = shortlog.New(p.log)
	if flags.monitor {
		p.monitor = &monitor{out: newPrinter(os.Stdout), started: time.Now()}
	}
	return p
}

func (p *player) log(line string) { p.console.line("zawa: " + line) }

// report tells of a fault that does not stop the sound, once for each cause.
func (p *player) report(err error) { p.faults.Tell(cmp.Or(errors.Unwrap(err), err).Error(), err.Error) }

func (p *player) run(signalled context.Context) error {
	defer p.console.close()
	if p.monitor != nil {
		defer p.monitor.out.close()
	}
	if err := p.open(signalled); err != nil {
		p.closeInlets()
		p.closeOutput()
		if errors.Is(err, context.Canceled) { // by a signal
			return nil
		}
		return err
	}
	p.announce()
	p.perform(signalled)
	defer p.closeOutput() // after the files are safe, since a driver may hang
	p.closeInlets()
	if p.flags.audio.Verbose {
		p.console.line(callbackLine(p.output.Stats()))
	}
	return errors.Join(p.endRecording(signalled), p.flags.sound.writeStats(p.stats()))
}

func (p *player) endRecording(signalled context.Context) error {
	if p.recording == nil {
		return nil
	}
	err := p.recording.close()
	if err != nil && signalled.Err() != nil { // a signal always ends with status 0
		p.log(err.Error())
		return nil //nolint:nilerr // it has been told
	}
	return err
}

// open reads the files first and starts the recording last, so that a start that fails disturbs nothing.
func (p *player) open(signalled context.Context) error {
	preset, err := p.flags.scene.load()
	if err != nil {
		return err
	}
	piece, period, err := p.loadScore()
	if err != nil {
		return err
	}
	p.flags.audio.Log = p.log
	if p.output, err = live.Open(p.flags.audio); err != nil {
		return err
	}
	info := p.output.Info()
	p.node, err = node.New(preset, node.Options{
		Rate: info.Rate, Layout: p.layout, Seed: p.flags.scene.seed, Live: true, Block: info.Block,
		PresetDir: p.flags.sound.presetDir, Report: p.report,
	})
	if err != nil {
		return err
	}
	if err := piece.Check(p.node); err != nil {
		return err
	}
	p.node.Play(piece.Cues, period)
	if err := errors.Join(p.openInlets(), signalled.Err()); err != nil || p.flags.record == "" {
		return err
	}
	p.recording, err = startRecording(p.flags.record, wav.Options{Rate: info.Rate, Layout: p.layout}, p.log)
	return err
}

// loadScore returns an empty score if none was given, and a period of 0 unless it loops.
func (p *player) loadScore() (s *score.Score, period float64, err error) {
	s, err = p.flags.sound.loadScore(p.log)
	switch {
	case err != nil:
		return nil, 0, err
	case !p.flags.loop:
		return s, 0, nil
	case s.Length < shortestLoop:
		return nil, 0, fmt.Errorf("%s: the score lasts %g s, too short to loop; its last line sets its length", p.flags.sound.score, s.Length)
	}
	return s, s.Length, nil
}

func (p *player) announce() {
	line := func(name string, what any) { p.console.line(fmt.Sprintf("%-7s %v", name, what)) }
	line("audio", p.output.Info())
	for _, in := range p.inlets {
		line(in.name, in.where)
	}
	if p.recording != nil {
		line("record", p.flags.record)
	}
	p.console.line("playing; Ctrl-C stops")
}

// closeOutput leaves the node to end with the process: closing it would wait for a build, which can take seconds.
func (p *player) closeOutput() {
	if p.output != nil {
		p.output.Close()
	}
}

func (p *player) stats() node.Stats {
	stats := p.node.Stats()
	stats.Underruns += p.output.Stats().Underruns
	for _, in := range p.inlets {
		if in.refused != nil {
			stats.Messages += in.refused()
			stats.Rejected += in.refused()
		}
	}
	return stats
}

package main

import (
	"fmt"
	"net/netip"
	"strings"

	"github.com/spf13/cobra"

	"zawa/dsp"
	"zawa/node/live"
	"zawa/node/osc"
	"zawa/node/web"
)

const (
	off     = "off"
	virtual = "virtual"
)

// playFlags are the flags of play.
type playFlags struct {
	scene sceneFlags
	sound soundFlags
	audio live.Options

	osc, midi, web, record string
	oscReply               uint16
	allow                  allowList
	loop, monitor, mdns    bool
}

func (f *playFlags) register(cmd *cobra.Command) {
	f.scene.register(cmd)
	f.sound.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.audio.Device, "device", "", "the audio output's `NAME`, or null (default JACK if it runs, else the system's output)")
	flags.IntVar(&f.audio.Block, "block", 256, "`FRAMES` in a block; JACK keeps its own")
	flags.IntVar(&f.audio.Ahead, "ahead", 0, "render this many `BLOCKS` early: more delay, fewer dropouts")
	flags.IntSliceVar(&f.audio.Outputs, "outputs", nil, "the device's outputs as a `LIST` such as 3,4, counted from 1")
	flags.StringVar(&f.audio.Name, "name", "zawa", "the `NAME` of audio and MIDI clients")
	flags.BoolVar(&f.audio.Verbose, "verbose", false, "let the audio and MIDI drivers print, and tell the callback's times at exit")
	flags.StringVar(&f.osc, "osc", osc.DefaultAddress, "take OSC by UDP and TCP at `HOST:PORT`, or off")
	flags.Uint16Var(&f.oscReply, "osc-reply", 0, "send OSC answers to this `PORT` of the asker's host (default the asker's socket)")
	flags.StringVar(&f.web, "web", off, "serve the page and OSCQuery at `HOST:PORT`, such as 127.0.0.1:8080")
	flags.Var(&f.allow, "allow", "hear only these `ADDRESSES`, such as 192.168.1.20,192.168.2.0/24; repeatable")
	flags.BoolVar(&f.mdns, "mdns", true, "announce OSC and OSCQuery by mDNS, if they listen beyond this machine")
	flags.StringVar(&f.midi, "midi", virtual, "the MIDI input's `NAME`, virtual or off")
	flags.BoolVar(&f.loop, "loop", false, "repeat the score")
	flags.StringVar(&f.record, "record", "", "record to `FILE.wav`")
	flags.BoolVar(&f.monitor, "monitor", false, "print each message that arrives, and what became of it")
}

// settle checks the flags against each other, completes the audio options, and returns the layout.
func (f *playFlags) settle(cmd *cobra.Command) (dsp.Layout, error) {
	given := cmd.Flags().Changed
	layout, err := f.sound.layout()
	if err != nil {
		return layout, err
	}
	if given("outputs") && !given("channels") && !given("layout") {
		if layout, err = dsp.LayoutFor(len(f.audio.Outputs)); err != nil {
			return layout, usagef("--outputs: %w", err)
		}
	}
	f.audio.Channels, f.audio.Rate = layout.Channels(), f.sound.rate
	f.audio.Surround = layout == dsp.Surround51 || layout == dsp.Surround71
	if err := f.audio.Check(); err != nil {
		return layout, usageError{err}
	}
	if f.osc != off {
		if err := (osc.Options{Address: f.osc}).Check(); err != nil {
			return layout, usagef("--osc: %w", err)
		}
	}
	if f.web != off {
		if err := (web.Options{Address: f.web}).Check(); err != nil {
			return layout, usagef("--web: %w", err)
		}
	}
	if f.loop && f.sound.score == "" {
		return layout, usagef("--loop repeats a score, and needs --score")
	}
	if isSamePath(f.record, f.sound.stats) {
		return layout, usagef("--stats and --record both name %s", f.record)
	}
	if err := refuseToReplace(f.sound.stats, f.sound.score, f.scene.preset); err != nil {
		return layout, err
	}
	return layout, checkWAVName("--record", f.record, "a recording is a WAV file, which outlives a crash")
}

// allowList is the value of --allow.
type allowList []netip.Prefix

func (l *allowList) Set(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		text = strings.TrimSpace(text)
		if host, err := netip.ParseAddr(text); err == nil {
			*l = append(*l, netip.PrefixFrom(host.Unmap(), host.Unmap().BitLen()))
		} else if network, err := netip.ParsePrefix(text); err == nil {
			*l = append(*l, network.Masked())
		} else {
			return fmt.Errorf("%q is neither an address nor a range, such as 192.168.1.20 or 192.168.1.0/24", text)
		}
	}
	return nil
}

func (l *allowList) String() string { return strings.Trim(fmt.Sprint(*l), "[]") }
func (l *allowList) Type() string   { return "addresses" }

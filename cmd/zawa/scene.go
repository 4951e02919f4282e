package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"zawa/dsp"
	"zawa/internal/atomicfile"
	"zawa/internal/units"
	"zawa/node"
	"zawa/node/score"
	"zawa/presets"
)

// sceneFlags choose a scene.
type sceneFlags struct {
	preset string
	sets   []string
	seed   uint64
	flags  *pflag.FlagSet
}

func (f *sceneFlags) register(cmd *cobra.Command) {
	f.flags = cmd.Flags()
	f.flags.StringVar(&f.preset, "preset", presets.Default, "a preset's `NAME`, or a FILE.toml")
	f.flags.StringArrayVar(&f.sets, "set", nil, "set a parameter, as `ADDRESS=VALUE`: wind/strength=12 (repeatable)")
	f.flags.Uint64Var(&f.seed, "seed", 1, "the `N` from which the plants and the wind are drawn")
	_ = cmd.RegisterFlagCompletionFunc("preset", cobra.FixedCompletions(presets.Names(), cobra.ShellCompDirectiveDefault))
}

// load returns the preset with the settings of --set, all checked.
func (f *sceneFlags) load() (*presets.Preset, error) {
	p, err := f.loadPreset()
	if err != nil {
		return nil, err
	}
	presetErr := node.CheckPreset(f.folder().WithBodies(p))
	for _, set := range f.sets {
		key, value, ok := strings.Cut(set, "=")
		if !ok {
			return nil, usagef("--set takes ADDRESS=VALUE, such as wind/strength=12, not %q", set)
		}
		key = strings.TrimSpace(key)
		values, err := readValues(key, value)
		if err != nil {
			return nil, usagef("--set %s: %w", key, err)
		}
		p.Settings = append(p.Settings, presets.Setting{Address: key, Values: values, Source: "--set"})
	}
	p = f.folder().WithBodies(p)
	err = node.CheckPreset(p)
	if err != nil && presetErr == nil {
		err = usageError{err}
	}
	return p, err
}

func (f *sceneFlags) folder() presets.Folder {
	dir, _ := f.flags.GetString("presets") // not every command has it
	return presets.Folder(dir)
}

// loadPreset takes a name with a dot, such as "Act 1.2", for a path only if the folder has no such preset.
func (f *sceneFlags) loadPreset() (*presets.Preset, error) {
	switch err := f.folder().Check(f.preset); {
	case err == nil:
		return f.folder().Load(f.preset)
	case strings.ContainsAny(f.preset, "./"+string(os.PathSeparator)):
		return presets.Load(f.preset)
	default:
		return nil, usagef("--preset: %w", err)
	}
}

var listItem = regexp.MustCompile(`"[^"]*"|[^\s\pZ,[\]]+`)

// readValues parts the value of a parameter that takes several at spaces and commas, and reads units as a score does.
func readValues(address, text string) ([]string, error) {
	values, fields := []string{text}, node.Fields(address)
	if len(fields) != 1 { // a preset's lists have no fields
		values = listItem.FindAllString(text, -1)
		for i, value := range values {
			values[i] = strings.Trim(value, `"`)
		}
	}
	for i, f := range fields[:min(len(fields), len(values))] {
		if f.Type == node.TypeText || strings.Contains(values[i], ",") { // here a comma parts values
			continue
		}
		arg, err := new(units.Reader).Value(strings.TrimSpace(values[i]), f)
		if err != nil {
			return nil, err
		}
		if number, ok := arg.Number(); ok {
			values[i] = strconv.FormatFloat(number, 'g', -1, 64)
		}
	}
	return values, nil
}

// soundFlags are those that play and render share.
type soundFlags struct {
	duration   float64 // s, or 0 if not given
	frameRate  float64 // of timecode, or 0 if not given
	rate       int     // Hz, or 0 if not given
	channels   int
	layoutName string
	stats      string
	score      string
	presetDir  string
	flags      *pflag.FlagSet
}

func (f *soundFlags) register(cmd *cobra.Command) {
	f.flags = cmd.Flags()
	f.flags.Var(new(timeFlag), "duration", "stop after this `TIME`, written as in a score: 90, 1:30 or 500ms")
	f.flags.Float64Var(&f.frameRate, "fps", 0, "the frame `RATE` of timecode, such as 25 or 29.97")
	f.flags.IntVar(&f.rate, "rate", 0, "the sample rate in `HZ` (default 48000, or the device's)")
	f.flags.IntVar(&f.channels, "channels", 2, "`N` channels, from 1 to 8, in their usual layout")
	f.flags.StringVar(&f.layoutName, "layout", "", "the speakers, by `NAME`: mono, stereo, binaural, quad, 5.1, 7.1 or ambix")
	f.flags.StringVar(&f.stats, "stats", "", "write counts and the last settings to `FILE.json` at exit")
	f.flags.StringVar(&f.score, "score", "", "play a score: a text, CSV or Standard MIDI `FILE`")
	f.flags.StringVar(&f.presetDir, "presets", "", "the folder `DIR` whose presets and bodies can be named, and where presets are saved")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		err := f.check()
		if err == nil {
			warnOfFolder(cmd, presets.Folder(f.presetDir), f.score)
		}
		return err
	}
}

func (f *soundFlags) check() error {
	if err := units.CheckFrameRate(f.frameRate); err != nil && f.flags.Changed("fps") {
		return usagef("--fps: %w", err)
	}
	if given := f.flags.Lookup("duration"); given.Changed {
		var err error
		if f.duration, err = units.Seconds(given.Value.String(), f.frameRate); err != nil {
			return usagef("--duration: %w", err)
		} else if f.duration == 0 {
			return usagef("--duration must be above 0 seconds")
		}
	}
	if f.flags.Changed("rate") && (f.rate < node.MinRate || f.rate > node.MaxRate) {
		return usagef("--rate is %d, but must be from %d to %d Hz", f.rate, node.MinRate, node.MaxRate)
	}
	if info, err := os.Stat(f.presetDir); err == nil && !info.IsDir() {
		return usagef("--presets takes a folder, and %s is a file; did you mean --preset?", f.presetDir)
	}
	return checkWritable(f.stats)
}

// timeFlag keeps a time as it was typed, since timecode can be read only when --fps is known.
type timeFlag string

func (t *timeFlag) Set(text string) error { *t = timeFlag(text); return nil }
func (t *timeFlag) String() string        { return cmp.Or(string(*t), "0") }
func (t *timeFlag) Type() string          { return "float64" }

// loadScore returns an empty score if none was given.
func (f *soundFlags) loadScore(warn func(string)) (*score.Score, error) {
	if f.score == "" {
		return new(score.Score), nil
	}
	s, err := score.Options{FrameRate: f.frameRate}.Load(f.score)
	if err != nil {
		return nil, err
	}
	for _, warning := range s.Warnings {
		warn(warning.Error())
	}
	return s, nil
}

// checkWritable finds a fault in a path before the work, and not after it.
func checkWritable(path string) error {
	if info, err := os.Stat(path); path == "" || err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil // to open a pipe and close it would end it
	}
	draft, err := atomicfile.Create(path)
	if err == nil {
		draft.Discard()
	}
	return err
}

func (f *soundFlags) layout() (dsp.Layout, error) {
	layout, err := dsp.LayoutFor(f.channels)
	if f.layoutName != "" {
		if layout, err = dsp.ParseLayout(f.layoutName); err == nil && f.flags.Changed("channels") && f.channels != layout.Channels() {
			err = fmt.Errorf("--layout %v has %d channels, but --channels is %d", layout, layout.Channels(), f.channels)
		}
	}
	if err != nil {
		return layout, usageError{err}
	}
	return layout, nil
}

// writeStats does nothing without --stats.
func (f *soundFlags) writeStats(stats node.Stats) error {
	if f.stats == "" {
		return nil
	}
	data, err := json.MarshalIndent(stats, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(f.stats, append(data, '\n'))
}

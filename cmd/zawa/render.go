package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"zawa/internal/render"
	"zawa/node"
	"zawa/node/wav"
)

const (
	standardOutput = "-"
	usualDuration  = 10 // s
)

type renderFlags struct {
	scene          sceneFlags
	sound          soundFlags
	output, format string
	loop, stems    bool
	lufs           float64
}

func renderCommand() *cobra.Command {
	var f renderFlags
	cmd := &cobra.Command{
		Use:   "render -o FILE.wav",
		Short: "Write a scene to a WAV or FLAC file, as fast as it can",
		Long: "Write a scene to a WAV or FLAC file, as fast as it can.\n" +
			"Without --duration it lasts as long as its score and the ring-out, or 10 s with no score.",
		Example: "  zawa render --preset poplar --set wind/strength=12 -o poplar.wav\n" +
			"  zawa render --duration 60 --loop --stems -o bed.wav",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.scene.register(cmd)
	f.sound.register(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the `FILE` to write, .wav or .flac, or - for WAV on standard output")
	flags.StringVar(&f.format, "format", "pcm24", "the samples' `FORMAT`: float32, pcm24 or pcm16")
	flags.BoolVar(&f.loop, "loop", false, "make a file that loops with no seam, and mark the loop in it")
	flags.BoolVar(&f.stems, "stems", false, "also write each voice that is in use, as FILE-collision.wav and so on; they sum to the mix")
	flags.Float64Var(&f.lufs, "lufs", 0, "aim at this integrated `LOUDNESS`, such as -23, with peaks under -1 dBTP")
	_ = cmd.MarkFlagRequired("output") // it is defined above
	return cmd
}

func (f *renderFlags) run(cmd *cobra.Command) error {
	out, err := f.destination(cmd)
	if err != nil {
		return err
	}
	job, err := f.job(warner(cmd))
	if err != nil {
		return err
	}
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	bar := newProgressBar()
	job.Progress = func(done, total int64) {
		if total != bar.GetMax64() {
			bar.ChangeMax64(total)
		}
		_ = bar.Set64(done) // a bar that cannot be drawn is no reason to stop
	}
	out.Reached = func(reached render.Loudness) { tellLoudness(f.lufs, reached, warner(cmd)) }
	stats, err := job.Export(ctx, out)
	_ = bar.Clear()
	if err != nil {
		return err
	}
	return f.sound.writeStats(stats)
}

// untilInterrupted catches the signals that would end the program, so that its drafts can be removed.
func untilInterrupted(parent context.Context) (context.Context, context.CancelFunc) {
	if signal.Ignored(syscall.SIGHUP) { // as under nohup
		return signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	}
	return signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

// newProgressBar returns a bar that shows only on a terminal.
func newProgressBar() *progressbar.ProgressBar {
	return progressbar.NewOptions64(1,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetVisibility(term.IsTerminal(int(os.Stderr.Fd()))),
		progressbar.OptionSetDescription("rendering"),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish())
}

func (f *renderFlags) job(warn func(string)) (job render.Job, err error) {
	job = render.Job{
		Node:      node.Options{Rate: f.sound.rate, Seed: f.scene.seed, AllStems: f.stems, PresetDir: f.sound.presetDir},
		ScoreName: f.sound.score, Seconds: cmp.Or(f.sound.duration, usualDuration),
	}
	if job.Node.Layout, err = f.sound.layout(); err != nil {
		return job, err
	}
	if job.Preset, err = f.scene.load(); err != nil {
		return job, err
	}
	if job.Score, err = f.sound.loadScore(warn); err != nil {
		return job, err
	}
	if f.sound.score != "" && f.sound.duration == 0 && (job.Score.Length > 0 || !f.loop) {
		job.Seconds, job.Ending = job.Score.Length, render.RingOut
	}
	if f.loop {
		job.Ending = render.Loop
	}
	if err := job.Check(); err != nil {
		return job, usagef("%w; give a longer --duration", err)
	}
	return job, nil
}

// otherFormats are the extensions that promise something else than a WAV file.
var otherFormats = strings.Fields(`
	3g2 3gp 3ga 8svx aa aac aax ac3 adts aif aifc aiff alac amr ape asf au avi awb bank caf dff dsf dts eac3 ec3 f32 flac flv
	fsb gsm m4a m4b m4p m4r m4v mka mkv mlp mmf mod mov mp1 mp2 mp3 mp4 mpa mpc mpeg mpg oga ogg ogv opus pcm qoa ra raw
	rex rm rx2 s16 s24 sd2 sf2 sfz shn snd sox sph spx tak tta voc vorbis vox w64 weba webm wem wma wmv wv xma xwma
	csv gz jpeg jpg json mid midi obj pdf png smf svg toml tsv txt zip`)

// checkWAVName refuses a name that promises another format than WAV. What is written can be told in writes.
func checkWAVName(flag, path, writes string) error {
	extension := filepath.Ext(path)
	if slices.Contains(otherFormats, strings.TrimPrefix(strings.ToLower(extension), ".")) {
		return usagef("%s %s: %s; name it %s.wav", flag, path, writes, strings.TrimSuffix(path, extension))
	}
	return nil
}

// tellLoudness says so only if the gain alone did not do.
func tellLoudness(wanted float64, reached render.Loudness, warn func(string)) {
	const worthTelling = 0.1 // dB
	if wanted-reached.LUFS > worthTelling {
		warn(fmt.Sprintf("the loudness is only %.1f LUFS: its peaks are already limited by %.0f dB", reached.LUFS, reached.Limiting))
	} else if reached.Limiting > worthTelling {
		warn(fmt.Sprintf("to reach %g LUFS, peaks were limited by up to %.1f dB", wanted, reached.Limiting))
	}
}

func (f *renderFlags) destination(cmd *cobra.Command) (out render.Output, err error) {
	out = render.Output{Path: f.output, FLAC: strings.EqualFold(filepath.Ext(f.output), ".flac"), LUFS: f.lufs}
	if err := checkWAVName("-o", f.output, "render writes WAV and FLAC files"); err != nil && !out.FLAC {
		return out, err
	}
	if out.Format, err = wav.ParseFormat(strings.ToLower(f.format)); err != nil {
		return out, usageError{err}
	}
	paths := render.TrackPaths(f.output, f.stems)
	switch {
	case f.output == "":
		return out, usagef("-o needs a file's name")
	case out.FLAC && out.Format == wav.Float32:
		return out, usagef("FLAC holds pcm24 or pcm16; for float32, write a WAV file")
	case cmd.Flags().Changed("lufs") && !(f.lufs >= render.QuietestLUFS && f.lufs <= render.LoudestLUFS):
		return out, usagef("--lufs is %g, but must be from %d to %d", f.lufs, render.QuietestLUFS, render.LoudestLUFS)
	case slices.ContainsFunc(paths, func(path string) bool { return isSamePath(path, f.sound.stats) }):
		return out, usagef("--stats and -o both name %s", f.sound.stats)
	case f.output != standardOutput:
	case f.stems:
		return out, usagef("--stems needs a file's name after -o")
	case term.IsTerminal(int(os.Stdout.Fd())):
		return out, usagef("-o - writes a WAV file to standard output, which is a terminal")
	default:
		out.Stream = cmd.OutOrStdout()
	}
	for _, path := range append(paths, f.sound.stats) {
		err = cmp.Or(err, refuseToReplace(path, f.sound.score, f.scene.preset))
	}
	return out, err
}

// refuseToReplace keeps an output from taking the place of a file that is read.
func refuseToReplace(output string, inputs ...string) error {
	for _, input := range inputs {
		if isSameFile(output, input) {
			return usagef("%s is read by this command, and would be lost; write to another file", input)
		}
	}
	return nil
}

// isSamePath is true also of two spellings of a file that is yet to be written.
func isSamePath(a, b string) bool {
	first, errA := os.Stat(filepath.Dir(a))
	second, errB := os.Stat(filepath.Dir(b))
	return isSameFile(a, b) || a != "" && filepath.Base(a) == filepath.Base(b) && errA == nil && errB == nil && os.SameFile(first, second)
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

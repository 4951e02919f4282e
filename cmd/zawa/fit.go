package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"zawa/internal/atomicfile"
	"zawa/internal/fit"
	"zawa/internal/plot"
	"zawa/presets"
)

const (
	// mostFittedModes keeps a fit to a minute or so.
	mostFittedModes = 1000
	// poorFit is the distance, in decibels, from which a fit gets a word of advice.
	poorFit = 4
)

type fitFlags struct {
	knock, scrape, output, plot string
	modes, number               int
}

func fitCommand() *cobra.Command {
	var flags fitFlags
	cmd := &cobra.Command{
		Use:   "fit RECORDING -o BODY.toml",
		Short: "Make a body from a recording of a knock",
		Long: "Fit finds the modes that ring in a recording of a knock, and writes them as a body\n" +
			"to strike, scrape and play. Record close, in a quiet room, and let the sound die away.\n" +
			"It reads WAV, AIFF, FLAC and MP3, and other formats if ffmpeg is installed.",
		Example: "  zawa fit mug.wav -o mug.toml --plot mug.png\n  zawa play --set strike/body=mug.toml",
		Args:    oneRecording,
		RunE: func(cmd *cobra.Command, args []string) error {
			flags.knock = args[0]
			if err := flags.check(); err != nil {
				return err
			}
			return flags.run(cmd)
		},
	}
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "the body `FILE` to write")
	cmd.Flags().StringVar(&flags.scrape, "scrape", "", "a sound `FILE` of the same thing being scraped")
	cmd.Flags().IntVar(&flags.modes, "modes", 200, "keep at most `N` modes from each recording")
	cmd.Flags().IntVar(&flags.number, "knock", 0, "of several knocks, take number `N` (default the loudest that is no click)")
	cmd.Flags().StringVar(&flags.plot, "plot", "", "draw the knock and its fit in a PNG `FILE`")
	_ = cmd.MarkFlagRequired("output")
	return cmd
}

func (f fitFlags) check() error {
	switch {
	case f.modes < 1 || f.modes > mostFittedModes:
		return usagef("--modes is %d; it must be from 1 to %d", f.modes, mostFittedModes)
	case f.number < 0:
		return usagef("--knock is %d; knocks are counted from 1", f.number)
	case f.plot == "":
	case isSamePath(f.plot, f.output):
		return usagef("--plot and --output are both %s", f.plot)
	default:
		if err := checkOutputName(f.plot, ".png", f.knock, f.scrape); err != nil {
			return err
		}
	}
	return checkOutputName(f.output, ".toml", f.knock, f.scrape)
}

func (f fitFlags) run(cmd *cobra.Command) error {
	knock, err := fitRecording(cmd, f.knock, fit.Options{Modes: f.modes, Knock: f.number})
	if err != nil {
		return err
	}
	var scrape *fit.Result
	if f.scrape != "" {
		if scrape, err = fitRecording(cmd, f.scrape, fit.Options{Modes: f.modes, Scrape: true}); err != nil {
			return err
		}
	}
	if err := atomicfile.Write(f.output, presets.FormatBody(fit.Body(knock, scrape))); err != nil || f.plot == "" {
		return err
	}
	fitted := fmt.Sprintf("Fitted: %s, within %.1f dB", countModes(knock), knock.Decibels)
	return writeSpectrograms(f.plot,
		plot.Panel{Title: "Recorded: " + filepath.Base(f.knock), Samples: knock.Recorded, Rate: knock.Rate},
		plot.Panel{Title: fitted, Samples: knock.Fitted, Rate: knock.Rate})
}

func fitRecording(cmd *cobra.Command, path string, o fit.Options) (*fit.Result, error) {
	sound, err := readRecording(cmd, path)
	if err != nil {
		return nil, err
	}
	report, rate := cmd.OutOrStdout(), float64(sound.Rate)
	fmt.Fprintln(report, path)
	if !o.Scrape {
		listKnocks(report, fit.FindKnocks(sound.mono, rate), o.Knock)
	}
	result, err := fit.Modes(sound.mono, rate, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	used := sound.Samples
	if !o.Scrape {
		used = used[int(result.Onset*rate)*sound.Channels:][:len(result.Recorded)*sound.Channels]
		fmt.Fprintf(report, "  knock      at %.3f s, for %.2f s\n", result.Onset, float64(len(result.Recorded))/rate)
		fmt.Fprintf(report, "  strongest  %.1f Hz, fitted as %.1f Hz\n", result.RecordedHz, result.FittedHz)
	}
	fmt.Fprintf(report, "  found      %s, %.0f to %.0f Hz\n", countModes(result), result.Modes[0].Hz, result.Modes[len(result.Modes)-1].Hz)
	fmt.Fprintf(report, "  match      within %.1f dB, on average over %d third-octave bands\n", result.Decibels, result.Bands)
	if result.Decibels > poorFit {
		fmt.Fprintln(report, "  This is a poor match: try more --modes, or a closer and drier recording.")
	}
	if clipped := fit.Clipped(used, sound.Channels); clipped > 0 {
		warner(cmd)(fmt.Sprintf("%s is clipped, in %d samples, which adds false modes; record it again with less gain", path, clipped))
	}
	return result, nil
}

// listKnocks prints nothing for a recording of one knock.
func listKnocks(report io.Writer, knocks []fit.Knock, asked int) {
	const mostListed = 20
	if len(knocks) < 2 {
		return
	}
	taken := cmp.Or(asked, fit.Likeliest(knocks)+1)
	fmt.Fprintf(report, "  heard      %d knocks; --knock N takes another\n", len(knocks))
	for i, k := range knocks {
		line := fmt.Sprintf("  %9d  at %.3f s, peaks at %.0f dBFS, rings for %.2f s", i+1, k.Onset, k.Peak, k.Rings)
		if i+1 == taken {
			fmt.Fprintln(report, line, " <- taken")
		} else if i < mostListed {
			fmt.Fprintln(report, line)
		}
	}
}

func countModes(result *fit.Result) string {
	if len(result.Modes) == 1 {
		return "1 mode"
	}
	return fmt.Sprint(len(result.Modes), " modes")
}

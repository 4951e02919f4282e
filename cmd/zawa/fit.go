package main

import (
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
	modes                       int
}

func fitCommand() *cobra.Command {
	var flags fitFlags
	cmd := &cobra.Command{
		Use:   "fit KNOCK.wav -o BODY.toml",
		Short: "Make a body from a recording of a knock",
		Long: "Fit finds the modes that ring in a recording of one knock, and writes them as a body\n" +
			"to strike, scrape and play. Record close, in a quiet room, and let the sound die away.",
		Example: "  zawa fit mug.wav -o mug.toml --plot mug.png\n  zawa play --set strike/body=mug.toml",
		Args:    oneRecording,
		RunE: func(cmd *cobra.Command, args []string) error {
			flags.knock = args[0]
			if err := flags.check(); err != nil {
				return err
			}
			return flags.run(cmd.OutOrStdout())
		},
	}
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "the body `FILE` to write")
	cmd.Flags().StringVar(&flags.scrape, "scrape", "", "a WAV `FILE` of the same thing being scraped")
	cmd.Flags().IntVar(&flags.modes, "modes", 200, "keep at most `N` modes from each recording")
	cmd.Flags().StringVar(&flags.plot, "plot", "", "draw the knock and its fit in a PNG `FILE`")
	_ = cmd.MarkFlagRequired("output")
	return cmd
}

func (f fitFlags) check() error {
	switch {
	case f.modes < 1 || f.modes > mostFittedModes:
		return usagef("--modes is %d; it must be from 1 to %d", f.modes, mostFittedModes)
	case f.plot == "":
	case filepath.Clean(f.plot) == filepath.Clean(f.output):
		return usagef("--plot and --output are both %s", f.plot)
	default:
		if err := checkOutputName(f.plot, ".png", f.knock, f.scrape); err != nil {
			return err
		}
	}
	return checkOutputName(f.output, ".toml", f.knock, f.scrape)
}

func (f fitFlags) run(report io.Writer) error {
	knock, err := fitRecording(f.knock, fit.Options{Modes: f.modes}, report)
	if err != nil {
		return err
	}
	var scrape *fit.Result
	if f.scrape != "" {
		if scrape, err = fitRecording(f.scrape, fit.Options{Modes: f.modes, Scrape: true}, report); err != nil {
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

func fitRecording(path string, o fit.Options, report io.Writer) (*fit.Result, error) {
	samples, rate, err := readRecording(path)
	if err != nil {
		return nil, err
	}
	result, err := fit.Modes(samples, rate, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	fmt.Fprintln(report, path)
	if !o.Scrape {
		fmt.Fprintf(report, "  knock      at %.3f s, for %.2f s\n", result.Onset, float64(len(result.Recorded))/rate)
		fmt.Fprintf(report, "  strongest  %.1f Hz, fitted as %.1f Hz\n", result.RecordedHz, result.FittedHz)
	}
	fmt.Fprintf(report, "  found      %s, %.0f to %.0f Hz\n", countModes(result), result.Modes[0].Hz, result.Modes[len(result.Modes)-1].Hz)
	fmt.Fprintf(report, "  match      within %.1f dB, on average over %d third-octave bands\n", result.Decibels, result.Bands)
	if result.Decibels > poorFit {
		fmt.Fprintln(report, "  This is a poor match: try more --modes, or a closer and drier recording.")
	}
	return result, nil
}

func countModes(result *fit.Result) string {
	if len(result.Modes) == 1 {
		return "1 mode"
	}
	return fmt.Sprint(len(result.Modes), " modes")
}

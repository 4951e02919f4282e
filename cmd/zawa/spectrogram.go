package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"zawa/internal/atomicfile"
	"zawa/internal/plot"
	"zawa/node/wav"
)

func spectrogramCommand() *cobra.Command {
	var output, title string
	cmd := &cobra.Command{
		Use:     "spectrogram FILE.wav -o FILE.png",
		Short:   "Draw a sound's spectrum over time",
		Example: "  zawa render -o tree.wav\n  zawa spectrogram tree.wav -o tree.png",
		Args:    oneRecording,
		RunE: func(_ *cobra.Command, args []string) error {
			if err := checkOutputName(output, ".png", args[0]); err != nil {
				return err
			}
			samples, rate, err := readRecording(args[0])
			if err != nil {
				return err
			}
			return writeSpectrograms(output, plot.Panel{Title: cmp.Or(title, filepath.Base(args[0])), Samples: samples, Rate: rate})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the PNG `FILE` to write")
	cmd.Flags().StringVar(&title, "title", "", "the `TEXT` above the picture (default: the file's name)")
	_ = cmd.MarkFlagRequired("output")
	return cmd
}

func oneRecording(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usagef("%s takes one WAV file: %s", cmd.Name(), cmd.UseLine())
	}
	return nil
}

// readRecording returns a WAV file as one channel, and its rate in hertz.
func readRecording(path string) (samples []float64, rate float64, err error) {
	sound, err := wav.Read(path)
	if err != nil {
		return nil, 0, err
	}
	if samples, err = sound.Mono(); err != nil {
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	return samples, float64(sound.Rate), nil
}

// checkOutputName keeps a slip of the hand from putting a result in the place of a recording,
// or under the name of another format.
func checkOutputName(output, extension string, recordings ...string) error {
	if output == "" {
		return usagef("the name of the output file is empty")
	}
	if given := filepath.Ext(output); given != "" && !strings.EqualFold(given, extension) {
		return usagef("%s must end in %s, which is the format that is written", output, extension)
	}
	for _, recording := range recordings {
		in, inErr := os.Stat(recording)
		out, outErr := os.Stat(output)
		if inErr == nil && outErr == nil && os.SameFile(in, out) {
			return usagef("%s is the recording itself; choose another name for the output", output)
		}
	}
	return nil
}

func writeSpectrograms(path string, panels ...plot.Panel) error {
	picture, err := plot.Spectrograms(panels...)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, picture)
}

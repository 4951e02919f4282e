package main

import (
	"cmp"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"zawa/internal/atomicfile"
	"zawa/internal/plot"
	"zawa/internal/soundfile"
	"zawa/node/wav"
)

func spectrogramCommand() *cobra.Command {
	var output, title string
	cmd := &cobra.Command{
		Use:     "spectrogram SOUND -o FILE.png",
		Short:   "Draw a sound's spectrum over time",
		Example: "  zawa render -o tree.wav\n  zawa spectrogram tree.wav -o tree.png",
		Args:    oneRecording,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkOutputName(output, ".png", args[0]); err != nil {
				return err
			}
			sound, err := readRecording(cmd, args[0])
			if err != nil {
				return err
			}
			return writeSpectrograms(output, plot.Panel{Title: cmp.Or(title, filepath.Base(args[0])), Samples: sound.mono, Rate: float64(sound.Rate)})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the PNG `FILE` to write")
	cmd.Flags().StringVar(&title, "title", "", "the `TEXT` above the picture (default: the file's name)")
	_ = cmd.MarkFlagRequired("output")
	return cmd
}

func oneRecording(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usagef("%s takes one sound file: %s", cmd.Name(), cmd.UseLine())
	}
	return nil
}

// recorded is a sound file, and its channels as one.
type recorded struct {
	*wav.Sound
	mono []float64
}

func readRecording(cmd *cobra.Command, path string) (r recorded, err error) {
	log.SetOutput(io.Discard) // the FLAC library asks there for samples of unusual rates
	if r.Sound, err = soundfile.Read(cmd.Context(), path, warner(cmd)); err != nil {
		return r, err
	}
	if r.mono, err = r.Mono(); err != nil {
		return r, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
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

package render

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zawa/internal/atomicfile"
	"zawa/internal/soundfile"
	"zawa/node"
	"zawa/node/wav"
)

// steadyTracks is how many are always written: the mix, and the stems of the leaves, the air and the strikes.
var steadyTracks = 1 + len(node.Stems())

// Output is where a render goes.
type Output struct {
	Path   string    // of the mix; a stem's is made from it
	Stream io.Writer // if set, it gets the mix, and Path is only its name in messages
	Format wav.Format
	FLAC   bool // in place of WAV

	LUFS    float64        // the integrated loudness to aim at, or 0 to leave it as it is
	Reached func(Loudness) // if set, it is told what came of that
}

// TrackPaths returns the path of the mix, and then those of any stems.
func TrackPaths(mix string, stems bool) []string {
	paths, extension := []string{mix}, filepath.Ext(mix)
	if stems {
		for _, stem := range node.AllStems() {
			paths = append(paths, strings.TrimSuffix(mix, extension)+"-"+stem+extension)
		}
	}
	return paths
}

// Export renders the job to files. If it fails, the files that were there before are left as they were.
func (j Job) Export(ctx context.Context, out Output) (node.Stats, error) {
	format := wav.Options{Rate: j.rate(), Layout: j.Node.Layout, Format: out.Format, Seed: j.Node.Seed, Loop: j.Ending == Loop}
	if j.Ending != RingOut {
		format.Frames = j.frames(j.Seconds)
	}
	files, err := createTracks(TrackPaths(out.Path, j.Node.AllStems), format, out)
	if err != nil {
		return node.Stats{}, err
	}
	defer files.discard()
	var stats node.Stats
	var reached Loudness
	if out.LUFS == 0 {
		stats, err = j.Run(ctx, files.write)
	} else if stats, reached, err = j.runAtLoudness(ctx, out.LUFS, files.write); err == nil && out.Reached != nil {
		out.Reached(reached)
	}
	if err != nil {
		return node.Stats{}, err
	}
	return stats, files.commit()
}

// encoder writes one file's format.
type encoder interface {
	Write(samples []float32) error
	Close() error
}

// tracks are the files of a render. None takes its path until all are complete.
type tracks struct {
	paths    []string
	drafts   []*atomicfile.File // nil for a stream
	sounded  []bool
	writers  []encoder
	flac     bool
	channels int
	one      []float32 // scratch
}

func createTracks(paths []string, format wav.Options, out Output) (*tracks, error) {
	stream := out.Stream
	t := &tracks{paths: paths, sounded: make([]bool, len(paths)), flac: out.FLAC, channels: format.Layout.Channels()}
	for _, path := range paths {
		if err := t.add(path, format, stream); err != nil {
			t.discard()
			return nil, err
		}
		format.Seed, stream = format.Seed+1, nil
	}
	return t, nil
}

func (t *tracks) add(path string, format wav.Options, out io.Writer) error {
	var draft *atomicfile.File
	var writer encoder
	var err error
	if out == nil {
		if draft, err = atomicfile.Create(path); err != nil {
			return err
		}
		out = draft.File
	}
	t.drafts = append(t.drafts, draft)
	if t.flac {
		writer, err = soundfile.NewFLACWriter(out, format)
	} else {
		writer, err = wav.NewWriter(out, format)
	}
	t.writers = append(t.writers, writer)
	return cannotWrite(path, err)
}

// write takes frames that hold each track's channels in turn.
func (t *tracks) write(frames []float32) error {
	for i, writer := range t.writers {
		if t.one = t.one[:0]; len(t.writers) == 1 {
			t.one = append(t.one, frames...)
		} else {
			for frame := range slices.Chunk(frames, t.channels*len(t.writers)) {
				t.one = append(t.one, frame[i*t.channels:][:t.channels]...)
			}
		}
		t.sounded[i] = t.sounded[i] || slices.ContainsFunc(t.one, func(x float32) bool { return x != 0 })
		if err := writer.Write(t.one); err != nil {
			return cannotWrite(t.paths[i], err)
		}
	}
	return nil
}

func (t *tracks) commit() error {
	for i, writer := range t.writers {
		if err := writer.Close(); err != nil {
			return cannotWrite(t.paths[i], err)
		}
	}
	for i, draft := range t.drafts {
		if draft == nil || !t.needed(i) {
			continue
		}
		if err := draft.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// needed is false of a further stem that has not sounded, unless an earlier render's would be left to spoil the sum.
func (t *tracks) needed(track int) bool {
	_, err := os.Lstat(t.paths[track])
	return track < steadyTracks || t.sounded[track] || err == nil
}

func (t *tracks) discard() {
	for _, draft := range t.drafts {
		if draft != nil {
			draft.Discard()
		}
	}
}

// cannotWrite names the path that the user gave, and not the draft's.
func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// Package score reads scores: text or CSV with one timed message a line, or Standard MIDI Files.
package score

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"zawa/internal/textfile"
	"zawa/internal/units"
	"zawa/node"
	"zawa/node/midi"
)

const maxCues = 1_000_000

// Score is what a node's Play takes.
type Score struct {
	Cues   []node.Cue // in order of time, and of the file where times are equal
	Length float64    // seconds to the last cue, the end of the last ramp or gust, or the end of a MIDI file's longest track

	// Warnings name what was passed over or could have been meant otherwise, each with its file and line.
	Warnings []error

	named []placed // the messages that hold a name
}

type placed struct {
	place textfile.Place
	node.Message
}

// Check finds what only a node can know, such as a preset that is not in its folder. An error names the line.
func (s *Score) Check(n *node.Node) error {
	for _, l := range s.named {
		if err := n.Check(l.Message); err != nil {
			return l.place.Errorf("%w", err)
		}
	}
	return nil
}

// Options says what a file may leave unsaid.
type Options struct {
	FrameRate float64 // of timecode, in frames a second; with 0, the file must state it
}

// Load reads a score. An error names the file, the line and the cause.
func Load(path string) (*Score, error) { return Options{}.Load(path) }

// Decode is Load for a file that has been read.
func Decode(name string, data []byte) (*Score, error) { return Options{}.decode(name, data) }

// Load is the function Load, with these options.
func (o Options) Load(path string) (*Score, error) {
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return nil, err
	}
	return o.decode(path, data)
}

func (o Options) decode(name string, data []byte) (s *Score, err error) {
	switch {
	case isMIDI(name, data):
		s, err = decodeMIDI(name, data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = textfile.Place{File: name}.Errorf("this is a workbook or an archive; save the sheet as CSV")
	default:
		s, err = o.decodeText(name, data)
	}
	if err == nil && len(s.Cues) == 0 {
		s.Warnings = append(s.Warnings, textfile.Place{File: name}.Errorf("the score has no messages"))
	}
	return s, err
}

func (o Options) decodeText(name string, data []byte) (*Score, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	s, err := parse(name, text, o)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.Cues, func(a, b node.Cue) int { return cmp.Compare(a.Time, b.Time) })
	return s, nil
}

func isMIDI(name string, data []byte) bool {
	return bytes.HasPrefix(data, []byte("MThd")) || bytes.HasPrefix(data, []byte("RIFF")) ||
		slices.Contains([]string{".mid", ".midi", ".kar", ".rmi", ".smf"}, strings.ToLower(filepath.Ext(name)))
}

func decodeMIDI(name string, data []byte) (*Score, error) {
	cues, length, err := midi.DecodeFile(data)
	if err != nil {
		return nil, textfile.Place{File: name}.Errorf("%w", err)
	}
	if length > units.MaxSeconds {
		return nil, textfile.Place{File: name}.Errorf("it lasts %.3g s, which is over the limit of a year", length)
	}
	return &Score{Cues: cues, Length: length}, nil
}

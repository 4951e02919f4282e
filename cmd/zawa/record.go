package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"zawa/node/live"
	"zawa/node/wav"
)

// recording is the file of --record. It is written in place, so that it outlives a crash.
type recording struct {
	*live.Recorder
	file *os.File
}

func startRecording(path string, o wav.Options, log func(string)) (*recording, error) {
	if err := keepEarlierTake(path, log); err != nil {
		return nil, fmt.Errorf("--record: %w", err)
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("--record: %w", err)
	}
	w, err := wav.NewWriter(file, o)
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("--record: %w", err)
	}
	return &recording{file: file, Recorder: live.NewRecorder(w, o.Rate, o.Layout.Channels(), func(err error) {
		if inFile, ok := errors.AsType[*fs.PathError](err); ok {
			log(fmt.Sprintf("the recording %s ends here, and the sound goes on: %v", path, inFile.Err))
		} else {
			log(fmt.Sprintf("the recording %s: %v", path, err))
		}
	})}, nil
}

// keepEarlierTake moves take.wav to the first free name of take-1.wav, take-2.wav and so on.
// A performance cannot be made again, and a service that restarts after a crash would wipe it.
func keepEarlierTake(path string, log func(string)) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, _ := os.Lstat(path); info == nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	ext := filepath.Ext(path)
	for number := 1; ; number++ {
		kept := fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, ext), number, ext)
		if _, err := os.Lstat(kept); err == nil {
			continue
		}
		if err := os.Rename(path, kept); err != nil {
			return err
		}
		log(fmt.Sprintf("the earlier %s is kept as %s", path, kept))
		return nil
	}
}

// close returns an error if the file lacks anything. The cause has been logged.
func (r *recording) close() error {
	if r.Close() != nil {
		r.file.Close()
		return fmt.Errorf("the recording %s is not whole", r.file.Name())
	}
	return r.file.Close()
}

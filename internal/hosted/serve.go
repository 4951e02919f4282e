// Package hosted is the process that libzawa and the plug-in run for each instance.
// It takes events and requests from memory that it shares with the host, and puts sound and its state there.
package hosted

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"time"
)

const (
	pulseTime = 100 * time.Millisecond
	// leastThreads lets the sound be made while the worker, the collector and a rebuild are all busy.
	leastThreads = 4
)

var errNoHost = errors.New("this command is for the plug-in and libzawa, which run it themselves")

// link is what the host hands over.
type link struct {
	*shared
	soundBell, requestBell bell
}

// Serve plays for the host that started this process, until that has gone or no sound can be made.
// The process must then end, as its goroutines are left running.
func Serve(args []string, log func(string)) error {
	l, err := attach(args)
	if err != nil {
		return err
	}
	if err := l.check(); err != nil {
		return err
	}
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(max(leastThreads, runtime.GOMAXPROCS(0)))
	}
	p, err := newPlayer(l.shared, presetFolder(), log)
	if err == nil {
		ended := make(chan error, 3)
		go func() { ended <- l.serveSound(p) }()
		go func() { ended <- l.serveRequests(p) }()
		go func() { l.beat(); ended <- nil }()
		go p.keepUp()
		err = <-ended
		p.tidy()
	}
	if err != nil {
		l.fault.set(err.Error()) // for the host to tell
	}
	return nil
}

// presetFolder is where an instance finds the user's presets, and where its page saves them.
func presetFolder() string {
	if named := os.Getenv("ZAWA_PRESETS"); named != "" {
		return named
	}
	config, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(config, "zawa", "presets")
}

func (l *link) serveSound(p *player) error {
	runtime.LockOSThread()
	for urgent := false; ; {
		if live := l.offline.Load() == 0; live != urgent {
			urgent = live
			setUrgent(urgent)
		}
		if err := p.advance(); err != nil {
			return err
		}
		if l.waiting.Load() != 0 {
			l.soundBell.ring()
		}
		if !l.soundBell.wait() {
			return nil
		}
	}
}

func (l *link) serveRequests(p *player) error {
	for {
		if asked := l.asked.Load(); asked != l.answered.Load() {
			if err := p.advance(); err != nil {
				return err
			}
			answer, err := p.answer(l.request, l.text.String())
			if l.refused = 0; err != nil {
				l.refused, answer = 1, err.Error()
			}
			l.text.set(answer)
			l.answered.Store(asked)
			l.requestBell.ring()
		}
		if !l.requestBell.wait() {
			return nil
		}
	}
}

// beat shows the host that the process runs, for as long as there is a host.
func (l *link) beat() {
	for ; !orphaned(); time.Sleep(pulseTime) {
		l.pulse.Add(1)
	}
}

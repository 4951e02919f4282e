//go:build !linux && !darwin

package cputime

import "time"

var start = time.Now()

// Process returns the time by the wall clock, on this system.
func Process() time.Duration { return time.Since(start) }

// Thread does too.
func Thread() time.Duration { return time.Since(start) }

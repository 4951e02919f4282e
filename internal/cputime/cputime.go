// Package cputime measures work for benchmarks, in a way that other programs on the machine disturb little.
package cputime

import "time"

// Of returns the CPU time that the whole process takes while a function runs.
func Of(run func()) time.Duration {
	start := Process()
	run()
	return Process() - start
}

//go:build (amd64 || arm64) && !purego

package lanes

import "golang.org/x/sys/cpu"

// Vector says whether kernels run as AVX2 or NEON. Only Each changes it.
var Vector = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI2 || cpu.ARM64.HasASIMD

//go:build (!amd64 && !arm64) || purego

package lanes

// Vector says whether kernels run as AVX2 or NEON.
var Vector = false

//go:build (!amd64 && !arm64) || purego

package canopy

func (g *grid) scanVector() { g.scan() }

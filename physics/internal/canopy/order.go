package canopy

import (
	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
	"zawa/physics/internal/sway"
)

const (
	// A crown is halved along each axis so many times. The first gives its patches.
	halvings = 5
	// patchLots is how many lots a patch has. The leaves of one lot fit in the cache.
	patchLots = 8
)

// cubeOf numbers the small cube that holds a point, along a curve that keeps neighbours close (Morton 1966).
func cubeOf(crown *sway.Crown, p geom.Vec) int {
	cube, centre, size := 0, *crown, crown.Radius
	for range halvings {
		eighth := PatchOf(&centre, p)
		cube, size = Patches*cube+eighth, size/2
		centre.Centre = centre.Centre.AddScaled(geom.Vec{X: float64(eighth&4/2 - 1), Y: float64(eighth&2 - 1), Z: float64(eighth&1*2 - 1)}, size)
	}
	return cube
}

// seating returns the place of each leaf in the order of those cubes, and the lot of the leaf in each place.
func seating(plant *shape.Shape, crown *sway.Crown) (places []int32, lots []uint8) {
	const cubes = 1 << (3 * halvings)
	places, lots = make([]int32, len(plant.Leaves)), make([]uint8, len(plant.Leaves))
	next := make([]int32, cubes+1)
	for i, leaf := range plant.Leaves {
		places[i] = int32(cubeOf(crown, leaf.At))
		next[places[i]+1]++
	}
	for cube := range cubes {
		next[cube+1] += next[cube]
	}
	for i, cube := range places {
		places[i], lots[next[cube]] = next[cube], uint8(cube/(cubes/Patches/patchLots))
		next[cube]++
	}
	return places, lots
}

package mesh

import (
	"math"

	"zawa/physics"
)

// view is a parallel projection on to a grid of pixels, with a depth buffer.
type view struct {
	right, up, ahead physics.Vec
	scale            float64 // pixels a metre
	left, top        float64 // metres
	width, height    int
	depth            []float32 // metres ahead, of the nearest thing in each pixel
}

// newView looks along a unit vector, and frames some points with a margin in at most side pixels each way.
func newView(ahead physics.Vec, points []physics.Vec, margin float64, side int) *view {
	v := &view{ahead: ahead, left: math.Inf(1), top: math.Inf(-1)}
	v.right, v.up = crossFrame(ahead)
	right, bottom := v.top, v.left
	for _, p := range points {
		x, y := p.Dot(v.right), p.Dot(v.up)
		v.left, right = min(v.left, x-margin), max(right, x+margin)
		bottom, v.top = min(bottom, y-margin), max(v.top, y+margin)
	}
	v.scale = float64(side) / max(right-v.left, v.top-bottom)
	v.width, v.height = int(math.Round((right-v.left)*v.scale)), int(math.Round((v.top-bottom)*v.scale))
	v.depth = make([]float32, v.width*v.height)
	for i := range v.depth {
		v.depth[i] = math.MaxFloat32
	}
	return v
}

// project gives a point's place in pixels as X and Y, and its depth as Z.
func (v *view) project(p physics.Vec) physics.Vec {
	return physics.Vec{X: (p.Dot(v.right) - v.left) * v.scale, Y: (v.top - p.Dot(v.up)) * v.scale, Z: p.Dot(v.ahead)}
}

// fill draws a quad into the depth buffer, and calls paint for each pixel in which it is the nearest so far.
func (v *view) fill(q quad, paint func(pixel int)) {
	a, c := v.project(q[0]), v.project(q[2])
	v.fillTriangle(a, v.project(q[1]), c, paint)
	v.fillTriangle(a, c, v.project(q[3]), paint)
}

func (v *view) fillTriangle(a, b, c physics.Vec, paint func(pixel int)) {
	area := (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X)
	if area == 0 {
		return
	}
	for y := max(int(min(a.Y, b.Y, c.Y)), 0); y <= min(int(max(a.Y, b.Y, c.Y)), v.height-1); y++ {
		for x := max(int(min(a.X, b.X, c.X)), 0); x <= min(int(max(a.X, b.X, c.X)), v.width-1); x++ {
			dx, dy := float64(x)+0.5-a.X, float64(y)+0.5-a.Y
			toB := (dx*(c.Y-a.Y) - dy*(c.X-a.X)) / area
			toC := (dy*(b.X-a.X) - dx*(b.Y-a.Y)) / area
			if toB < 0 || toC < 0 || toB+toC > 1 {
				continue
			}
			pixel, depth := y*v.width+x, float32(a.Z+toB*(b.Z-a.Z)+toC*(c.Z-a.Z))
			if depth < v.depth[pixel] {
				v.depth[pixel] = depth
				paint(pixel)
			}
		}
	}
}

// behind is how far a point lies behind the nearest thing in its pixel, in metres.
func (v *view) behind(p physics.Vec) float64 {
	at := v.project(p)
	x, y := min(max(int(at.X), 0), v.width-1), min(max(int(at.Y), 0), v.height-1)
	return max(at.Z-float64(v.depth[y*v.width+x]), 0)
}

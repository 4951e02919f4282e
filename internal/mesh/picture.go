package mesh

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/draw"

	"zawa/physics"
)

const (
	oversample     = 3
	shadowMapSide  = 512
	needlesPerTuft = 9
)

var (
	paper    = color.RGBA{R: 255, G: 255, B: 255, A: 255}
	bark     = tint{dark: physics.Vec{X: 45, Y: 36, Z: 30}, bright: physics.Vec{X: 150, Y: 125, Z: 100}}
	green    = tint{dark: physics.Vec{X: 22, Y: 58, Z: 28}, bright: physics.Vec{X: 140, Y: 190, Z: 70}}
	darkPine = tint{dark: physics.Vec{X: 14, Y: 44, Z: 32}, bright: physics.Vec{X: 85, Y: 145, Z: 85}}
	sunbeam  = physics.Vec{X: 0.5, Y: -0.7, Z: 0.5}.Unit() // from over the viewer's left shoulder
)

// tint is a surface's red, green and blue in deep shade and in full sun.
type tint struct{ dark, bright physics.Vec }

func (t tint) at(light float64) color.RGBA {
	c := t.dark.Scale(1-light).AddScaled(t.bright, light)
	return color.RGBA{R: uint8(c.X), G: uint8(c.Y), B: uint8(c.Z), A: 255}
}

// Picture draws the plant as a listener facing +z sees it, on white. Its longer side has the given pixels.
func Picture(s *physics.Shape, f Foliage, side int) *image.RGBA {
	points, margin := []physics.Vec{{}}, f.Length
	for _, seg := range s.Segments {
		points, margin = append(points, seg.From, seg.To), max(margin, seg.Radius, 0.03*seg.To.Y)
	}
	sun := newView(sunbeam, points, margin, shadowMapSide)
	eye := newView(physics.Vec{Z: 1}, points, margin, side*oversample)
	thinnest := 0.5 / eye.scale // twigs and needles would else fall between the pixels
	facets(s, f, thinnest, func(q quad, _ tint) { sun.fill(q, func(int) {}) })

	large := image.NewRGBA(image.Rect(0, 0, eye.width, eye.height))
	draw.Draw(large, large.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	crownDepth := float64(eye.width) / eye.scale
	facets(s, f, thinnest, func(q quad, t tint) {
		facing := math.Abs(q.normal().Dot(sunbeam))
		open := math.Exp(-5 * sun.behind(q[0].Add(q[2]).Scale(0.5)) / crownDepth)
		c := t.at((0.15 + 0.85*open) * (0.35 + 0.65*facing))
		eye.fill(q, func(pixel int) { large.SetRGBA(pixel%eye.width, pixel/eye.width, c) })
	})
	small := image.NewRGBA(image.Rect(0, 0, max(eye.width/oversample, 1), max(eye.height/oversample, 1)))
	draw.BiLinear.Scale(small, small.Rect, large, large.Rect, draw.Src, nil)
	return small
}

// facets visits every surface of the plant. None is drawn with a radius or half-width below thinnest.
func facets(s *physics.Shape, f Foliage, thinnest float64, visit func(quad, tint)) {
	for _, t := range tubes(s) {
		foot, top := t.ends()
		low, high := max(t.footSize, thinnest), max(t.topSize, thinnest)
		spokes := t.spokes()
		for i, a := range spokes {
			b := spokes[(i+1)%len(spokes)]
			visit(quad{foot.AddScaled(a, low), foot.AddScaled(b, low), top.AddScaled(b, high), top.AddScaled(a, high)}, bark)
		}
	}
	for i, leaf := range s.Leaves {
		if !f.Needles {
			visit(pointed(f.blade(i, leaf.At, leaf.Toward)), green)
			continue
		}
		side, over := crossFrame(leaf.Toward)
		needle := Foliage{Length: f.Length, Width: max(0.003, 3*thinnest)}
		for n := range needlesPerTuft {
			sin, cos := math.Sincos(2 * math.Pi * scatter(i+n))
			spread := math.Sqrt(float64(n) / needlesPerTuft)
			toward := leaf.Toward.AddScaled(side, spread*cos).AddScaled(over, spread*sin).Unit()
			visit(needle.blade(i+n, leaf.At, toward), darkPine)
		}
	}
}

// pointed cuts a kite from a blade's rectangle.
func pointed(q quad) quad {
	between := func(a, b physics.Vec, t float64) physics.Vec { return a.AddScaled(b.Sub(a), t) }
	return quad{between(q[0], q[1], 0.5), between(q[1], q[2], 0.45), between(q[2], q[3], 0.5), between(q[0], q[3], 0.45)}
}

package mesh

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"zawa/physics"
)

type point [3]float64

// micron rounds a length, to keep files short, and never gives −0.
func micron(x float64) float64 { return math.Round(x*1e6)/1e6 + 0 }

func toPoint(v physics.Vec) point { return point{micron(v.X), micron(v.Y), micron(v.Z)} }

// WriteJSON writes the segments and the places of the leaves, in zawa's own axes.
func WriteJSON(w io.Writer, s *physics.Shape) error {
	type segment struct {
		Parent int     `json:"parent"`
		From   point   `json:"from"`
		To     point   `json:"to"`
		Radius float64 `json:"radius"`
	}
	tree := struct {
		Segments []segment `json:"segments"`
		Leaves   []point   `json:"leaves"`
	}{make([]segment, len(s.Segments)), make([]point, len(s.Leaves))}
	for i, seg := range s.Segments {
		tree.Segments[i] = segment{seg.Parent, toPoint(seg.From), toPoint(seg.To), micron(seg.Radius)}
	}
	for i, leaf := range s.Leaves {
		tree.Leaves[i] = toPoint(leaf.At)
	}
	return json.NewEncoder(w).Encode(tree)
}

// WriteOBJ writes the groups "wood", of tapered tubes, and "leaves", of one quad each.
// OBJ is right-handed, so x is negated. Unity negates it again on import.
func WriteOBJ(w io.Writer, s *physics.Shape, f Foliage) error {
	o := objWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprint(o, "# A plant from zawa. Metres, y up, right-handed: x is the negative of zawa's.\n")
	fmt.Fprint(o, "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n")
	fmt.Fprint(o, "g wood\nusemtl wood\n")
	for _, t := range tubes(s) {
		foot, top := t.ends()
		spokes := t.spokes()
		first := o.vertices + 1
		for _, spoke := range spokes {
			o.vertex(foot.AddScaled(spoke, t.footSize), spoke)
			o.vertex(top.AddScaled(spoke, t.topSize), spoke)
		}
		for i := range spokes {
			a, b := first+2*i, first+2*((i+1)%len(spokes))
			o.face([4]int{a, b, b + 1, a + 1})
		}
	}
	if len(s.Leaves) > 0 {
		fmt.Fprint(o, "g leaves\nusemtl leaves\n")
	}
	for i, leaf := range s.Leaves {
		blade, first := f.blade(i, leaf.At, leaf.Toward), o.vertices+1
		for _, corner := range blade {
			o.vertex(corner, blade.normal())
		}
		o.face([4]int{first, first + 1, first + 2, first + 3})
	}
	return o.Flush()
}

func (q quad) normal() physics.Vec { return q[1].Sub(q[0]).Cross(q[2].Sub(q[1])).Unit() }

// objWriter mirrors what it is given. Its first error comes out of Flush.
type objWriter struct {
	*bufio.Writer
	vertices int
}

func (o *objWriter) vertex(at, normal physics.Vec) {
	fmt.Fprintf(o, "v %.5f %.5f %.5f\nvn %.3f %.3f %.3f\n", 0-at.X, at.Y, at.Z, 0-normal.X, normal.Y, normal.Z)
	o.vertices++
}

// face lists the corners backwards, since a mirror turns a face inside out.
func (o *objWriter) face(c [4]int) {
	fmt.Fprintf(o, "f %[1]d/4/%[1]d %[2]d/3/%[2]d %[3]d/2/%[3]d %[4]d/1/%[4]d\n", c[3], c[2], c[1], c[0])
}

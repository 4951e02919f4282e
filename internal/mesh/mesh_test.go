package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"zawa/physics"
)

var foliage = Foliage{Length: 0.4, Width: 0.2}

// gallows is a post 2 m tall, with an arm 1 m to the right and a leaf at its end.
func gallows() *physics.Shape {
	var s physics.Shape
	s.Segments, s.Leaves = slices.Grow(s.Segments, 2)[:2], slices.Grow(s.Leaves, 1)[:1]
	post, arm, leaf := &s.Segments[0], &s.Segments[1], &s.Leaves[0]
	post.Parent, post.To, post.Radius = -1, physics.Vec{Y: 2}, 0.1
	arm.From, arm.To, arm.Radius = post.To, physics.Vec{X: 1, Y: 2}, 0.05
	leaf.Segment, leaf.At, leaf.Toward = 1, arm.To, physics.Vec{Y: -1}
	return &s
}

func TestJSONHasTheFieldsOfTheInterface(t *testing.T) {
	var out strings.Builder
	if err := WriteJSON(&out, gallows()); err != nil {
		t.Fatal(err)
	}
	want := `{"segments":[{"parent":-1,"from":[0,0,0],"to":[0,2,0],"radius":0.1},` +
		`{"parent":0,"from":[0,2,0],"to":[1,2,0],"radius":0.05}],"leaves":[[1,2,0]]}` + "\n"
	if out.String() != want {
		t.Errorf("got  %swant %s", &out, want)
	}
}

func TestOBJIsMirroredAndFacesOutward(t *testing.T) {
	var out strings.Builder
	if err := WriteOBJ(&out, gallows(), foliage); err != nil {
		t.Fatal(err)
	}
	var vertices, normals []physics.Vec
	area := map[string]float64{}
	group := ""
	for line := range strings.Lines(out.String()) {
		fields := strings.Fields(line)
		var v physics.Vec
		_, _ = fmt.Sscan(strings.Join(fields[1:], " "), &v.X, &v.Y, &v.Z) // used only where the line holds a vector
		switch fields[0] {
		case "g":
			group = fields[1]
		case "v":
			if vertices = append(vertices, v); v.X > 0.11 {
				t.Errorf("%v is on the side that the mirror leaves bare", v)
			}
		case "vn":
			normals = append(normals, v)
		case "f":
			var q quad
			var index int
			for i, corner := range fields[1:] {
				if _, err := fmt.Sscanf(corner, "%d/", &index); err != nil {
					t.Fatal(err)
				}
				q[i] = vertices[index-1]
			}
			if q.normal().Dot(normals[index-1]) < 0.8 {
				t.Errorf("the face %q is wound against its normal", line)
			}
			area[group] += q[2].Sub(q[0]).Cross(q[3].Sub(q[1])).Len() / 2
		}
	}
	// Each tube is a cone that tapers to 0.7 of its radius.
	for group, want := range map[string]float64{"wood": 2 * math.Pi * 0.85 * (0.1*2 + 0.05*1), "leaves": 0.4 * 0.2} {
		if math.Abs(area[group]/want-1) > 0.03 {
			t.Errorf("the area of %s is %.4f m², want %.4f", group, area[group], want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestAFailedWriteIsReported(t *testing.T) {
	if WriteJSON(fullDisk{}, gallows()) == nil || WriteOBJ(fullDisk{}, gallows(), foliage) == nil {
		t.Error("a failed write gave no error")
	}
}

func TestThePictureShowsWoodAndLeavesWhereTheyAre(t *testing.T) {
	// With a margin of one leaf, the frame is 1.8 m by 2.8 m.
	picture := Picture(gallows(), foliage, 280)
	if size := picture.Rect.Size(); size.X != 180 || size.Y != 280 {
		t.Fatalf("the picture is %v", size)
	}
	seen := func(x, y float64) string {
		switch c := picture.RGBAAt(int(100*(x+0.4)), int(100*(2.4-y))); {
		case c == paper:
			return "paper"
		case c.G > c.R:
			return "leaf"
		}
		return "wood"
	}
	for _, c := range []struct {
		x, y float64
		want string
	}{{0, 1, "wood"}, {0.5, 2, "wood"}, {1, 1.8, "leaf"}, {0.5, 1, "paper"}, {-0.3, 2, "paper"}} {
		if got := seen(c.x, c.y); got != c.want {
			t.Errorf("(%g, %g) shows %s, want %s", c.x, c.y, got, c.want)
		}
	}
}

package sway

import (
	"math/rand/v2"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom32"
)

const (
	// Twigs stand in the wakes of others. This is the strength of that buffeting against the flow,
	// and the size of its eddies in metres.
	wakeStrength, wakeEddy = 0.22, 0.6
	twigDamping            = 3 // 1/s
)

// twigs is the state of a block of twigs. Each is a hinge with a spring. Its limb drives it, and feels only its drag and mass.
type twigs struct {
	angle, rate geom32.Vecs
	centre      geom32.Vecs // from its place of rest
	wake        geom32.Vecs // with a variance of 1 along each axis
}

// eddies holds even random numbers with a variance of 1, and the opposite of each, so that their mean is 0.
var eddies = func() (table [128]geom32.Vecs) {
	random := rand.New(rand.NewPCG(0, 0x77616b65))
	draw := func() float32 { return 1.732 * (2*random.Float32() - 1) }
	for n := 0; n < len(table); n += 2 {
		for i := range lanes.Width {
			table[n].Set(i, geom32.Vec{X: draw(), Y: draw(), Z: draw()})
			table[n+1].Set(i, table[n].At(i).Scale(-1))
		}
	}
	return table
}()

//lanes:kernel
func swingLane(i int, b *block, own *burdens, t *twigs, frames []Frame, eddy *geom32.Vecs, now *stepping) {
	was, under := frames[b.index[i]].Turn, &frames[b.parent[i]]
	t.wake.Set(i, t.wake.At(i).Scale(1-now.renewal).AddScaled(eddy.At(i), now.kick))
	wind := under.Airflow.Add(under.Velocity)
	air := under.Airflow.AddScaled(t.wake.At(i), wakeStrength*wind.Len())
	drag, perSpeed := own.drag(i, air, was.Apply(b.axis.At(i)), now.leafArea)

	arm, dt := was.Apply(b.arm.At(i)), now.dt
	reach := arm.Dot(arm)
	inertia := own.inertia[i] + own.mass[i]*reach
	impulse := arm.Cross(drag.Scale(dt).Sub(under.shake.Scale(own.mass[i]))).Sub(t.angle.At(i).Scale(b.bend[i] * dt))
	// Implicit, since most twigs are too quick for the step.
	resistance := inertia*(1+twigDamping*dt) + perSpeed*reach*dt + (b.bend[i]+drag.Len()*b.length[i])*dt*dt
	t.rate.Set(i, impulse.AddScaled(t.rate.At(i), inertia).Scale(1/resistance).Flush())
	t.angle.Set(i, t.angle.At(i).AddScaled(t.rate.At(i), dt).Limit(sharpestBend).Flush())

	f, centre := b.pose(i, under, geom32.Bent(t.angle.At(i)).Mul(under.Turn))
	f.Velocity = centre.Sub(t.centre.At(i)).Scale(now.perSecond)
	f.Airflow, f.Jolt = wind.Sub(f.Velocity), under.Jolt
	t.centre.Set(i, centre)
	frames[b.index[i]] = f
}

package sway

import "zawa/physics/internal/geom32"

const (
	// woodLag, in seconds, is the joints' damping over their stiffness.
	woodLag = 0.003
	// swayDamping, in 1/s, is what twigs and leaves soak up. It gives a sway of 1 Hz the 10% that is measured on trees.
	swayDamping = 1.3
	// freePath, in metres, is how far a limb swings before it has lost its speed to its neighbours.
	freePath = 0.5
	// In radians: the most that a joint bends, and the most that it does so in a step.
	sharpestBend, fastestBend = 1, 0.25
	// windSteps is for how many steps a limb feels one sample of the wind. That is far quicker than it can sway.
	windSteps = 3
)

// links is the state of a block of limbs.
type links struct {
	darboux     geom32.Vecs // the joint's bend and twist, in the parent's axes
	centre      geom32.Vecs // from its place of rest
	shift, spin history     // of the centre, and of the orientation
	wind        geom32.Vecs

	// The joint turns by free − byTurn·φ − byShift·x if its base turns by φ and shifts by x.
	free            geom32.Vecs
	byTurn, byShift geom32.Mats
}

// history is what BDF2 remembers of a quantity.
type history struct{ change, rate, earlierRate geom32.Vecs }

// coast returns the next change if no force acts.
func (h *history) coast(i int, now *stepping) geom32.Vec {
	return h.change.At(i).Scale(1.0/3).AddScaled(h.rate.At(i), 8.0/9*now.dt).AddScaled(h.earlierRate.At(i), -2.0/9*now.dt)
}

func (h *history) record(i int, change geom32.Vec, now *stepping) {
	h.earlierRate.Set(i, h.rate.At(i))
	h.rate.Set(i, change.Scale(1.5*now.perSecond).AddScaled(h.change.At(i), -0.5*now.perSecond))
	h.change.Set(i, change)
}

// load is all that is beyond a joint. It resists a small turn φ and shift x of the base with the torque
// turning·φ + coupling·x and the force couplingᵀ·φ + shifting·x. It is driven by torque and force.
type load struct {
	turning, shifting geom32.Sym
	coupling          geom32.Mat
	torque, force     geom32.Vec
	tension           geom32.Vec // what it pulls on the joint with
	_                 [2]float32
}

// motion is a limb's turn and the shift of its base, in a step.
type motion struct {
	turn, shift geom32.Vec
	_           [2]float32
}

// attach adds a spring and a force at the end of an arm.
func (l load) attach(arm geom32.Vec, stiffness float32, force geom32.Vec) load {
	k, c := arm.Scale(stiffness), l.coupling
	l.turning = l.turning.Add(geom32.Axial(k.Dot(arm), -stiffness, arm))
	l.shifting.Diagonal = l.shifting.Diagonal.Add(geom32.Vec{X: stiffness, Y: stiffness, Z: stiffness})
	l.coupling.X.Y, l.coupling.Y.Z, l.coupling.Z.X = c.X.Y-k.Z, c.Y.Z-k.X, c.Z.X-k.Y
	l.coupling.Y.X, l.coupling.Z.Y, l.coupling.X.Z = c.Y.X+k.Z, c.Z.Y+k.X, c.X.Z+k.Y
	l.torque, l.force = l.torque.Add(arm.Cross(force)), l.force.Add(force)
	return l
}

// carry adds a load whose base is at the end of an arm.
func (l load) carry(arm geom32.Vec, far load) load {
	coupling := far.coupling.AddCross(arm, far.shifting.Mat())
	turning := far.turning.Mat().AddCross(arm, far.coupling.Transposed()).Transposed().AddCross(arm, coupling.Transposed())
	return load{
		turning: l.turning.Add(turning.Sym()), shifting: l.shifting.Add(far.shifting), coupling: l.coupling.Add(coupling),
		torque: l.torque.Add(far.torque).Add(arm.Cross(far.force)), force: l.force.Add(far.force), tension: l.tension.Add(far.tension),
	}
}

// addOwn adds a limb's inertia and drag to the load that it carries.
func (l *links) addOwn(i int, b *block, own *burdens, f *Frame, beyond load, now *stepping) load {
	mass, velocity := own.mass[i], l.shift.rate.At(i)
	drag, perSpeed := own.drag(i, l.wind.At(i).Sub(velocity), f.Turn.Apply(b.axis.At(i)), now.leafArea)
	beyond.tension = beyond.tension.Add(drag).AddScaled(velocity.Sub(l.shift.earlierRate.At(i)), -mass*now.perSecond)

	// The new velocity is the change times perStep, less a half of the last change's.
	perStep := 1.5 * now.perSecond
	inertia, damping := mass*perStep*perStep, 1.5*perSpeed+mass*(swayDamping+velocity.Len()/freePath)
	force := drag.AddScaled(l.shift.coast(i, now), inertia).
		AddScaled(velocity, 1.5*perSpeed).AddScaled(l.shift.change.At(i), damping*0.5*now.perSecond)

	spin := own.inertia[i] * perStep * perStep
	beyond.turning.Diagonal = beyond.turning.Diagonal.Add(geom32.Vec{X: spin, Y: spin, Z: spin})
	beyond.torque = beyond.torque.AddScaled(l.spin.coast(i, now), spin)
	return beyond.attach(f.Turn.Apply(b.arm.At(i)), inertia+damping*perStep, force)
}

// condenseLane eliminates a limb's joint, and hands what is left of its equations to its parent.
//
//lanes:kernel
func condenseLane(i int, b *block, own *burdens, l *links, frames []Frame, loads []load, now *stepping) {
	f, under := &frames[b.index[i]], &frames[b.parent[i]]
	all := l.addOwn(i, b, own, f, loads[b.index[i]], now)

	// The torque is the exact gradient of the joint's energy. Any other would feed a bent limb a little on each swing.
	darboux, axis, extraTwist := l.darboux.At(i), b.axis.At(i), b.twist[i]-b.bend[i]
	moment := darboux.Scale(b.bend[i]).AddScaled(axis, extraTwist*darboux.Dot(axis))
	spring := under.Turn.Apply(geom32.BendFor(darboux.Scale(-1), moment))

	// A load that turns with the limb stiffens it. Without that term a gale makes thin wood shudder.
	lag, taut := 1+woodLag*now.perSecond, all.tension.Len()*b.length[i]
	joint := geom32.Axial(lag*b.bend[i]+taut, lag*extraTwist, f.Turn.Apply(axis))
	yield := joint.Add(all.turning).Inverse().Mat()
	l.free.Set(i, yield.Apply(all.torque.Sub(spring)))
	l.byTurn.Set(i, yield.Mul(all.turning.Mat()))
	l.byShift.Set(i, yield.Mul(all.coupling))

	// The parent feels the torques through the joint. Written so, no large terms cancel.
	through, back := joint.Mat(), all.coupling.Transposed()
	left := load{
		turning: through.Mul(l.byTurn.At(i)).Sym(), coupling: through.Mul(l.byShift.At(i)),
		shifting: all.shifting.Sub(back.Mul(l.byShift.At(i)).Sym()), tension: all.tension,
		torque: spring.Add(through.Apply(l.free.At(i))), force: all.force.Sub(back.Apply(l.free.At(i))),
	}
	loads[b.parent[i]] = loads[b.parent[i]].carry(under.Turn.Apply(b.offset.At(i)), left)
}

// solveLane bends a limb's joint, now that its parent's move is known.
//
//lanes:kernel
func solveLane(i int, b *block, l *links, frames []Frame, motions []motion, now *stepping) {
	parent, under := motions[b.parent[i]], &frames[b.parent[i]]
	shift := parent.shift.Add(parent.turn.Cross(under.Turn.Apply(b.offset.At(i))))
	bend := l.free.At(i).Sub(l.byTurn.At(i).Apply(parent.turn)).Sub(l.byShift.At(i).Apply(shift)).Limit(fastestBend).Flush()
	darboux := l.darboux.At(i)
	darboux = darboux.Add(geom32.BendFor(darboux, under.Turn.Undo(bend))).Limit(sharpestBend).Flush()
	l.darboux.Set(i, darboux)

	f, centre := b.pose(i, under, under.Turn.Mul(geom32.Bent(darboux)))
	l.shift.record(i, centre.Sub(l.centre.At(i)), now)
	l.spin.record(i, parent.turn.Add(bend), now)
	l.centre.Set(i, centre)
	f.Velocity = l.shift.rate.At(i)
	f.Airflow, f.shake = l.wind.At(i).Sub(f.Velocity), f.Velocity.Sub(l.shift.earlierRate.At(i))
	f.Jolt = f.shake.Len() * now.perSecond
	frames[b.index[i]], motions[b.index[i]] = f, motion{turn: parent.turn.Add(bend), shift: shift}
}

package physics

import "zawa/physics/internal/wind"

// Step is the time, in seconds, by which the air and the plants move at once.
const Step = 0.01

// Weather is the wind as a whole: its mean Speed at a height of 3 m, the Direction that it comes from in degrees,
// its Gustiness from 0 to 1, and Sine, which is 1 for gusts on a 2 s sine and 0 for turbulence.
type Weather = wind.Weather

// Air is the wind field that all plants share.
type Air struct{ field *wind.Field }

// NewAir returns still air, whose gusts will be those of a seed.
func NewAir(seed uint64) Air { return Air{wind.New(seed)} }

// Step carries the gusts downwind.
func (a Air) Step(w Weather) { a.field.Advance(w, Step) }

// At returns the air's velocity at a place in the open.
func (a Air) At(place Vec) Vec { return a.field.At(place) }

// Gust sends one downwind from a place. Wherever it passes, it adds up to some m/s for some seconds.
func (a Air) Gust(from Vec, speed, seconds float64) { a.field.Gust(from, speed, seconds) }

// EndGusts takes away those that Gust has sent.
func (a Air) EndGusts() { a.field.EndGusts() }

// Downwind returns the unit vector along which the mean wind blows.
func (a Air) Downwind() Vec { return a.field.Downwind }

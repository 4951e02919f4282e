package physics

import (
	"math"

	"zawa/internal/tuning"
)

// Shelter returns what rain meets of the plant: the m² of its leaves, the m² over which they catch
// what falls from any side, and the flow in m/s that stirs them now.
func (p *Plant) Shelter() (leaves, catches, stir float64) {
	m := p.rates.model
	leaves = p.bulk.area * float64(len(m.Shape.Leaves)) * lerp(1, tuft, p.leaf.slenderness())
	if m.kind == Tall || m.kind == Shrub {
		leaves *= tuning.Spray
	}
	for i := range p.stir {
		stir += float64(p.stir[i].Flow) / Patches
	}
	// Leaves that lie at all angles show half of their area, and screen each other by Beer's law.
	outline := math.Pi * m.fine.Crown.Radius * m.fine.Crown.Radius
	return leaves, outline * (1 - math.Exp(-leaves/2/outline)), stir + tuning.Jolt*p.shock
}

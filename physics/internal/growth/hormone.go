package growth

// dwarfVigour is the vigour of a shoot on the line between dwarf and long.
const dwarfVigour = 0.12

// fullHormone is what a leader starts with, year after year, in full light: the fixed point of eq. 2.1 and 2.2.
func (s *Species) fullHormone() float64 {
	return s.TipShare * s.LongMakes / (1 - s.TipShare*s.YoungKeeps)
}

// vigour turns the hormone that a shoot starts with into 0 for the weakest to 1 for the strongest.
func (s *Species) vigour(hormone float64) float64 {
	full := s.fullHormone()
	switch {
	case hormone < s.DwarfBelow:
		return dwarfVigour * hormone / s.DwarfBelow
	case hormone >= full:
		return 1
	}
	return dwarfVigour + (1-dwarfVigour)*(hormone-s.DwarfBelow)/(full-s.DwarfBelow)
}

// makeHormone is eq. 2.2: new shoots make hormone from their light.
func (p *plant) makeHormone() {
	for _, s := range p.bornSince(p.year) {
		makes := p.LongMakes
		if s.hormone < p.DwarfBelow {
			makes = p.DwarfMakes
		}
		s.hormone = p.YoungKeeps*s.hormone + makes*s.light*s.rank
	}
}

// passHormoneDown is eq. 2.3: hormone flows from the tips towards the root, in one pass.
func (p *plant) passHormoneDown() {
	for _, s := range p.shoots {
		s.lastInflow, s.inflow = s.inflow, 0
	}
	for s := range p.childrenFirst {
		if s.born < p.year {
			s.hormone = p.OldKeeps*s.hormone + s.inflow
		}
		if s.parent != nil {
			s.parent.inflow += p.PassedDown * s.hormone
		}
	}
}

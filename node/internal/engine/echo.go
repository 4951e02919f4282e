package engine

import (
	"zawa/node/internal/instrument"
	"zawa/node/internal/space"
	"zawa/physics"
)

const (
	// echoStride, in metres, is how far the listener or the source moves before the echoes are found again.
	echoStride = 0.5
	// echoSteps is how long the echoes stay those of a sound, before they go back to those of the nearest plant.
	echoSteps = 200
)

// surroundings finds the echoes of the trunks, for the place that last sounded.
type surroundings struct {
	stage     *Stage
	obstacles []space.Obstacle
	measured  map[*model]space.Obstacle

	source physics.Vec
	age    int // steps since it sounded, up to echoSteps
	from   struct{ source, listener physics.Vec }
	echoes *space.Echoes
}

func (s *surroundings) sounded(at physics.Vec) { s.source, s.age = at, 0 }

// follow moves on by a step. Unless something has just sounded, it looks again only when it may.
func (s *surroundings) follow(g *grove, listener physics.Vec, rate float64, may bool) {
	sounded := s.age == 0
	if s.age = min(s.age+1, echoSteps); !may && !sounded && s.stage == g.shown {
		return
	}
	if s.age == echoSteps && g.nearest != nil {
		s.source = g.nearest.Foot.Add(physics.Vec{Y: 1})
	}
	if s.stage != g.shown {
		s.measure(g.shown)
	} else if s.source.Sub(s.from.source).Len() < echoStride && listener.Sub(s.from.listener).Len() < echoStride {
		return
	}
	s.from.source, s.from.listener = s.source, listener
	s.echoes = space.FindEchoes(s.source, listener, s.obstacles, rate)
}

func (s *surroundings) measure(stage *Stage) {
	earlier := s.measured
	s.stage, s.obstacles, s.measured = stage, s.obstacles[:0], map[*model]space.Obstacle{}
	for i := range stage.plants {
		p := &stage.plants[i]
		o, known := s.measured[p.model]
		if !known {
			if o, known = earlier[p.model]; !known {
				o = space.ObstacleOf(p.model.Shape)
			}
			s.measured[p.model] = o
		}
		o.Foot = p.position
		s.obstacles = append(s.obstacles, o)
	}
}

// journeys holds a player's events back for as long as their sound travels. The plant is shaken that late too,
// so that its rustle does not come before the blow.
type journeys struct {
	lag, arrival int64 // in frames, of the latest note or touch
	wood         int64 // the frame of the latest break that had to travel
}

// delay takes the frames that sound needs from the event's place. What belongs to a note or a touch stays in order behind it,
// and so do breaks and mends.
func (j *journeys) delay(e *event, travel int64) {
	posted := e.frame
	switch kind := e.Sound.Kind; {
	case e.Kind == Restore:
		e.frame = max(e.frame, j.wood)
	case e.Kind == Break:
		if e.frame = max(e.frame+travel, j.wood); travel > 0 {
			j.wood = e.frame
		}
	case e.sounds() && (kind == instrument.Strike || kind == instrument.Drop):
		e.frame += travel
	case e.Kind != Play:
	case kind == instrument.Damp:
		*j = journeys{}
	default:
		if e.needsPlace() {
			j.lag = travel
		}
		if e.frame = max(e.frame+j.lag, j.arrival); j.lag > 0 {
			j.arrival = e.frame
		}
	}
	e.travels = e.frame > posted
}

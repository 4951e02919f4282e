package physics

import (
	"fmt"

	"zawa/physics/internal/growth"
)

// Species is the numbers that a kind of plant grows by, under the keys of docs/presets.md. It is comparable.
type Species struct{ numbers growth.Species }

// Trait is one key of a species.
type Trait struct {
	Key       string
	Low, High float64
	Whole     bool      // it takes only whole numbers
	Values    []float64 // one, or two where weak and strong shoots may differ
}

// Traits lists every key, with its range and its present values.
func (s Species) Traits() []Trait {
	var traits []Trait
	for _, t := range s.numbers.Traits() {
		traits = append(traits, Trait{Key: t.Key, Low: t.Low, High: t.High, Whole: t.Whole != nil, Values: t.Values()})
	}
	return traits
}

// Set gives a key its values. One value serves weak and strong shoots alike. Ranges are left to Check.
func (s *Species) Set(key string, values ...float64) error {
	for _, t := range s.numbers.Traits() {
		if t.Key == key {
			return t.Set(values)
		}
	}
	return fmt.Errorf("a species has no key %q", key)
}

// Check reports the first number that is out of its range, or that lacks another.
func (s Species) Check() error { return s.numbers.Check() }

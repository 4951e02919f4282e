package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// Partials within so many widths of each other are a cluster, which has at most largestCluster of them.
	clusterWidths, largestCluster = 6, 6
	clusterSteps                  = 12
)

// untangle drops each partial that its neighbours can do without, once they are refitted together.
// One at a time, two close modes can settle as three or four, none of them true.
func (s *search) untangle() {
	for i := len(s.partials) - 1; i >= 0; i-- {
		members := s.neighbours(i)
		if len(members) == 0 {
			continue
		}
		trial := slices.Clone(s.rest)
		s.partials[i].addTo(trial, 1)
		var cluster []partial
		for _, j := range members {
			s.partials[j].addTo(trial, 1)
			cluster = append(cluster, s.partials[j])
		}
		cluster = s.refineTogether(cluster, trial)
		for _, p := range cluster {
			p.addTo(trial, -1)
		}
		if floats.Dot(trial, trial) < floats.Dot(s.rest, s.rest)+s.least {
			for n, j := range members {
				s.partials[j] = cluster[n]
			}
			s.rest, s.partials = trial, slices.Delete(s.partials, i, i+1)
		}
	}
}

// neighbours returns the other members of a partial's cluster, the nearest first.
func (s *search) neighbours(i int) (members []int) {
	widths := func(j int) float64 {
		p, q := s.partials[i], s.partials[j]
		return math.Abs(p.angle-q.angle) / (p.width(len(s.rest)) + q.width(len(s.rest)))
	}
	for j := range s.partials {
		if j != i && widths(j) < clusterWidths {
			members = append(members, j)
		}
	}
	slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(widths(a), widths(b)) })
	return members[:min(len(members), largestCluster-1)]
}

// refineTogether is refine for several partials at once.
func (k knock) refineTogether(cluster []partial, x []float64) []partial {
	x = slices.MinFunc(cluster, func(a, b partial) int { return cmp.Compare(a.decay, b.decay) }).span(x, fitNepers)
	steps, energy := projectTogether(cluster, x)
	share := complex(1, 0)
	for range clusterSteps {
		next := slices.Clone(cluster)
		for i, p := range cluster {
			next[i] = k.move(p, share*steps[i], len(x))
		}
		nextSteps, nextEnergy := projectTogether(next, x)
		if math.Abs(nextEnergy-energy) < k.noise/10 {
			break
		}
		if nextEnergy > energy {
			cluster, steps, energy, share = next, nextSteps, nextEnergy, 1
		} else {
			share /= 4
		}
	}
	return cluster
}

// projectTogether is project for several partials at once, in place. It also returns the energy that they account for.
func projectTogether(cluster []partial, x []float64) (steps []complex128, energy float64) {
	// The rows are each partial's cosine and sine, then the same times t.
	waves, dt := 2*len(cluster), 1/float64(len(x))
	basis := mat.NewDense(2*waves, len(x), nil)
	for i, p := range cluster {
		cos, sin := basis.RawRowView(2*i), basis.RawRowView(2*i+1)
		tCos, tSin := basis.RawRowView(waves+2*i), basis.RawRowView(waves+2*i+1)
		z, pole := complex(1, 0), p.pole()
		for n := range p.span(x, addNepers) {
			t := float64(n) * dt
			cos[n], sin[n], tCos[n], tSin[n] = real(z), imag(z), t*real(z), t*imag(z)
			z *= pole
		}
	}
	var normal mat.Dense
	var along, sizes, all mat.VecDense
	normal.Mul(basis, basis.T())
	along.MulVec(basis, mat.NewVecDense(len(x), x))
	steps = make([]complex128, len(cluster))
	if sizes.SolveVec(normal.Slice(0, waves, 0, waves), along.SliceVec(0, waves)) != nil || all.SolveVec(&normal, &along) != nil {
		return steps, 0
	}
	for i := range cluster {
		p := &cluster[i]
		p.cos, p.sin = sizes.AtVec(2*i), sizes.AtVec(2*i+1)
		steps[i] = complex(dt*all.AtVec(waves+2*i), -dt*all.AtVec(waves+2*i+1)) / complex(p.cos, -p.sin)
	}
	return steps, mat.Dot(&sizes, along.SliceVec(0, waves))
}

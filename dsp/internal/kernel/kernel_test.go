package kernel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"zawa/internal/lanes"
)

func eachKernel(t *testing.T, test func(*testing.T)) {
	lanes.Each(func(name string) { t.Run(name, test) })
}

func tuned(each func(mode float64) (angle, decay, gain float64)) (g Group) {
	var poles Poles
	var gains row
	for i := range Modes {
		angle, decay, gain := each(float64(i))
		poles.Angle[i], poles.Decay[i], gains[i] = float32(angle), float32(decay), float32(gain)
	}
	g.SetPoles(&poles)
	g.SetGains(&gains)
	return g
}

func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

func TestVectorKernelsMatchPlainFloat64(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 2))
		var groups [2]Group
		var mix Mix
		var tunings [2]Poles
		var weights [2]row
		var z, poles [2 * Modes]complex128
		var gains [2 * Modes]float64
		for block := range 200 {
			for i := range z { // retune every mode at first, and a few later, while they ring
				if block == 0 || r.IntN(100) == 0 {
					angle, decay := logUniform(r, 1e-3, 3.07), logUniform(r, 1e-6, MaxDecay)
					angle = float64(float32(angle))
					poles[i], gains[i] = cmplx.Exp(complex(-decay, angle)), float64(r.IntN(3)-1)*logUniform(r, 1e-4, 1)
					g, m := i/Modes, i%Modes
					tunings[g].Angle[m], tunings[g].Decay[m], weights[g][m] = float32(angle), float32(decay), float32(gains[i])
					groups[g].SetPoles(&tunings[g])
					groups[g].SetGains(&weights[g])
				}
			}
			var in, out [Samples]float32
			driven := block%5 < 2
			for k := range in {
				if out[k] = float32(k); driven {
					in[k] = float32(r.NormFloat64())
				}
			}
			mix.Empty()
			for i := range groups {
				if driven {
					groups[i].Drive(&in, &mix)
				} else {
					groups[i].Ring(&mix)
				}
			}
			mix.AddTo(&out)
			energy, wantEnergy := float64(mix.Energy()), 0.0
			for k := range out {
				want := float64(k)
				wantEnergy = 0
				for i := range z {
					z[i] = z[i]*poles[i] + complex(gains[i]*float64(in[k]), 0)
					want += imag(z[i])
					wantEnergy += real(z[i] * cmplx.Conj(z[i]))
				}
				if !(math.Abs(float64(out[k])-want) < 2e-4*(1+math.Sqrt(wantEnergy))) {
					t.Fatalf("block %d, sample %d is %v, want %v", block, k, out[k], want)
				}
			}
			if !(math.Abs(energy/wantEnergy-1) < 2e-4) {
				t.Fatalf("block %d has energy %v, want %v", block, energy, wantEnergy)
			}
		}
	})
}

func TestStateFallsToZeroWithoutTurningDenormal(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, driven := range []bool{false, true} {
			g := tuned(func(i float64) (float64, float64, float64) {
				return 0.002 + 0.09*i, 0.01 * math.Pow(2, i), math.Pow(0.1, math.Mod(i, 16))
			})
			var mix Mix
			g.Drive(&[Samples]float32{1}, &mix)
			for block := 0; g.re != (row{}) || g.im != (row{}); block++ {
				if g.Ring(&mix); driven {
					g.Drive(&[Samples]float32{}, &mix)
				}
				for _, x := range append(g.re[:], g.im[:]...) {
					if x != 0 && math.Abs(float64(x)) < 1e-20 || block > 100 {
						t.Fatalf("state %v after %d blocks", x, block)
					}
				}
			}
		}
	})
}

func TestNaNReachesTheEnergy(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		g, mix := tuned(func(float64) (float64, float64, float64) { return 1, 0.1, 1 }), new(Mix)
		if g.Drive(&[Samples]float32{31: float32(math.NaN())}, mix); !math.IsNaN(float64(mix.Energy())) {
			t.Errorf("energy %v", mix.Energy())
		}
	})
}

func TestAddRamp(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		var in, out [Samples]float32
		for k := range in {
			in[k], out[k] = float32(k%5-2), float32(k)
		}
		AddRamp(&out, &in, 3, 0.25)
		for k := range out {
			if want := float32(k) + in[k]*(3+0.25*float32(k+1)); out[k] != want {
				t.Errorf("sample %d is %v, want %v", k, out[k], want)
			}
		}
	})
}

func TestPolesMatchTheLibrary(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(3, 4))
		for range 300 {
			var want [Modes]complex128
			g := tuned(func(i float64) (float64, float64, float64) {
				angle, decay := float64(float32(logUniform(r, 1e-4, math.Pi))), logUniform(r, MinDecay, MaxDecay)
				want[int(i)] = complex(-decay, angle)
				return angle, decay, 1
			})
			for i, s := range want {
				for k, trim := range map[int]float32{1: g.drivenTrim[i], stride: g.freeTrim[i]} {
					got := complex(float64(g.cos[k-1][i]), float64(g.sin[k-1][i]))
					miss := cmplx.Abs(got-cmplx.Exp(s*complex(float64(k), 0))) / float64(k)
					decay := -math.Log(cmplx.Abs(got))/float64(k) - math.Log(float64(trim))/Samples
					if !(miss < 1e-6 && math.Abs(decay+real(s)) < 4e-9-1e-4*real(s)) {
						t.Fatalf("exp(%d·%v) is %v: off by %v a sample, with a decay of %v", k, s, got, miss, decay)
					}
				}
			}
		}
	})
}

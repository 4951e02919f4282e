package wind

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"zawa/physics/internal/geom"
)

var (
	breeze = Weather{Speed: 8, Direction: 270, Gustiness: 0.5} // from the left
	mast   = geom.Vec{Y: referenceHeight}
)

// record returns the wind's speed downwind at some places, over a number of steps.
func record(seed uint64, w Weather, dt float64, steps int, places ...geom.Vec) [][]float64 {
	f, speeds := New(seed), make([][]float64, len(places))
	for range steps {
		f.Advance(w, dt)
		for i, p := range places {
			speeds[i] = append(speeds[i], f.At(p).Dot(f.Downwind))
		}
	}
	return speeds
}

func TestSpectrumFallsAsKolmogorovSays(t *testing.T) {
	const dt, length = 0.02, 1024
	speeds, fft := record(1, breeze, dt, 64*length, mast)[0], fourier.NewFFT(length)
	power := make([]float64, length/2+1)
	for ; len(speeds) > 0; speeds = speeds[length:] {
		for k, c := range fft.Coefficients(nil, window.Hann(speeds[:length])) {
			power[k] += real(c * cmplx.Conj(c))
		}
	}
	var logHz, logPower []float64
	for hz := 0.4; hz < 5; hz *= 1.05 { // eddies of 20 m to 1.6 m
		logHz, logPower = append(logHz, math.Log(hz)), append(logPower, math.Log(power[int(hz*length*dt+0.5)]))
	}
	if _, got := stat.LinearRegression(logHz, logPower, nil, false); math.Abs(got+5.0/3) > 0.15 {
		t.Errorf("the slope is %.2f, want −5/3", got)
	}
}

func TestGustsTravelWithTheWind(t *testing.T) {
	const dt, apart = 0.01, 6
	for _, w := range []Weather{breeze, {Speed: 3, Direction: 40, Gustiness: 0.5}} {
		x, z := math.Sincos(w.Direction * math.Pi / 180)
		speeds := record(2, w, dt, 6000, mast, mast.AddScaled(geom.Vec{X: x, Z: z}, -apart))
		best, most := 0, -1.0
		for lag := range 400 {
			if r := stat.Correlation(speeds[0][:5000], speeds[1][lag:lag+5000], nil); r > most {
				best, most = lag, r
			}
		}
		if got, want := float64(best)*dt, apart/w.Speed; math.Abs(got/want-1) > 0.05 || most < 0.9 {
			t.Errorf("%+v: a gust takes %.2f s and is %.2f alike, want %.2f s", w, got, most, want)
		}
	}
}

func TestNoMinuteComesAgainInAnHour(t *testing.T) {
	const dt, minute = 0.1, 600
	for _, w := range []Weather{breeze, {Speed: 40, Gustiness: 0.5}, {Speed: 14, Direction: 45, Gustiness: 0.5}} {
		// A minute holds few sweeps, so two may swell alike by chance. A repeat would be all but exact.
		speeds := record(3, w, dt, 60*minute, mast)[0]
		for lag := minute / 3; lag+minute < len(speeds); lag++ {
			if r := stat.Correlation(speeds[:minute], speeds[lag:lag+minute], nil); r > 0.93 {
				t.Fatalf("%+v: the first minute is %.2f like that from %.0f s", w, r, float64(lag)*dt)
			}
		}
	}
}

func TestMeanSpreadAndProfile(t *testing.T) {
	speeds := record(4, breeze, 0.5, 20_000, mast, geom.Vec{Y: 0.5}, geom.Vec{Y: 12})
	mean, spread := stat.MeanStdDev(speeds[0], nil)
	if math.Abs(mean/breeze.Speed-1) > 0.02 || math.Abs(spread/mean/(turbulence*breeze.Gustiness)-1) > 0.1 {
		t.Errorf("the wind is %.2f ± %.2f m/s", mean, spread)
	}
	if low, high := stat.Mean(speeds[1], nil), stat.Mean(speeds[2], nil); low > 0.75*mean || high < 1.3*mean {
		t.Errorf("the wind is %.1f, %.1f and %.1f m/s at 0.5, 3 and 12 m", low, mean, high)
	}
}

func TestDirectionWandersUnlessSteady(t *testing.T) {
	for gustiness, want := range map[float64][2]float64{0: {0, 1e-9}, 0.5: {4, 15}} {
		f, w := New(5), breeze
		w.Gustiness = gustiness
		var degrees []float64
		for range 2000 {
			f.Advance(w, 0.5)
			v := f.At(mast)
			degrees = append(degrees, math.Atan2(v.Z, v.X)*180/math.Pi)
		}
		if mean, spread := stat.MeanStdDev(degrees, nil); math.Abs(mean) > 2 || spread < want[0] || spread > want[1] {
			t.Errorf("gustiness %g: it blows %.1f ± %.1f° off +x", gustiness, mean, spread)
		}
	}
}

func TestSineSwellsEveryTwoSeconds(t *testing.T) {
	for i, got := range record(1, Weather{Speed: 10, Gustiness: 0.5, Sine: 1}, 0.5, 8, mast)[0] {
		if want := []float64{15, 10, 5, 10}[i%4]; math.Abs(got-want) > 1e-9 {
			t.Errorf("at %g s: %g m/s, want %g", float64(i+1)/2, got, want)
		}
	}
}

// The tiles alone leave some seeds nearly steady for this long, as their largest eddies are few.
func TestAnyTwentySecondsHaveAGustAndALull(t *testing.T) {
	const dt, window = 0.25, 80
	least := math.Inf(1)
	for speeds := record(6, breeze, dt, 100*window, mast)[0]; len(speeds) > 0; speeds = speeds[window:] {
		mean, spread := stat.MeanStdDev(speeds[:window], nil)
		least = min(least, spread/mean/(turbulence*breeze.Gustiness))
	}
	if t.Logf("the steadiest has %.2f of the usual spread", least); least < 0.45 {
		t.Fail()
	}
}

func TestPlayedGustTravelsThroughStillAirAndEnds(t *testing.T) {
	const dt, apart, peak, seconds = 0.01, 20, 8, 3
	f, calm := New(1), Weather{Direction: 270, Gustiness: 0}
	f.Advance(calm, dt)
	f.Gust(geom.Vec{}, peak, seconds)
	var near, far []float64
	for range 5000 {
		f.Advance(calm, dt)
		near, far = append(near, f.At(mast).X), append(far, f.At(mast.Add(geom.Vec{X: apart})).X)
	}
	lag, blowing := float64(floats.MaxIdx(far)-floats.MaxIdx(near))*dt, floats.Count(func(x float64) bool { return x > 0 }, far)
	if math.Abs(floats.Max(far)-peak) > 0.01 || math.Abs(lag-apart/(peak/2.0)) > 2*dt || math.Abs(float64(blowing)*dt-seconds) > 2*dt {
		t.Errorf("it peaks at %.2f m/s, %.2f s later, and lasts %d steps", floats.Max(far), lag, blowing)
	}
	if f.Strongest != 0 {
		t.Errorf("it has left %g m/s", f.Strongest)
	}
}

func TestAFloodOfGustsBlowsAsHardAsOne(t *testing.T) {
	const dt, peak = 0.01, 6
	for _, every := range []int{1, 25, 50} {
		f, calm := New(1), Weather{Direction: 270}
		for step := range 2000 {
			if f.Advance(calm, dt); step%every == 0 {
				f.Gust(geom.Vec{}, peak, 4)
			}
			if speed := f.At(mast.Add(geom.Vec{X: 5})).X; step > 300 && (speed < 0.8*peak || speed > peak) {
				t.Fatalf("with one in %d steps, it blows at %.2f m/s after %d", every, speed, step)
			}
		}
	}
}

func TestALongGustOutlastsManyShortOnes(t *testing.T) {
	f, calm := New(1), Weather{Direction: 270}
	f.Advance(calm, 0)
	f.Gust(geom.Vec{}, 10, 60)
	for range 2 * maxGusts {
		f.Advance(calm, 60*frontShare/(2*maxGusts))
		f.Gust(geom.Vec{}, 1, 0.2)
	}
	if speed := f.At(mast).X; math.Abs(speed-10) > 0.1 {
		t.Errorf("its peak is %.2f m/s, want 10", speed)
	}
}

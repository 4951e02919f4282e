package units

import (
	"math"
	"strings"
	"testing"
)

func TestTimes(t *testing.T) {
	const ntscFrame = 1001.0 / 30000
	for _, c := range []struct {
		text          string
		rate, seconds float64
	}{
		{"90", 0, 90}, {"2,5", 0, 2.5}, {"1e2s", 0, 100}, {"1:30", 0, 90}, {"1:02:03.5", 0, 3723.5}, {"1h 2m 3.5s", 0, 3723.5},
		{"1.5 min", 0, 90}, {"700ms", 0, 0.7}, {"1分30秒", 0, 90}, {"50 frames", 25, 2}, {"00:00:02:12", 24, 2.5},
		{"00:01:00:00", 29.97, 1800 * ntscFrame}, {"00:00:01:00", 23.976, 1.001},
		// Drop-frame counting has 1,800 frames in its first minute, 17,982 in ten, and 107,892 in an hour.
		{"00:01:00;02", 29.97, 1800 * ntscFrame}, {"00:10:00;00", 29.97, 17982 * ntscFrame}, {"01:00:00;00", 59.94, 107892 * ntscFrame},
	} {
		if got, err := Seconds(c.text, c.rate); err != nil || math.Abs(got-c.seconds) > 1e-9 {
			t.Errorf("%s at %g: got %v, %v; want %v", c.text, c.rate, got, err, c.seconds)
		}
	}
}

func TestWhatIsNoTimeGetsItsCause(t *testing.T) {
	for _, c := range []struct {
		text  string
		rate  float64
		cause string
	}{
		{"soon", 0, "is written as"}, {"", 0, "is written as"}, {"3kg", 0, "is written as"}, {"1:60", 0, "is written as"},
		{"-1", 0, "between 0 and a year"}, {"inf", 0, "between 0 and a year"}, {"1,500", 0, "could be 1.5 or 1500"},
		{"00:00:02:12", 0, "--fps"}, {"00:00:02:25", 25, "no frame"}, {"00:01:00;01", 29.97, "no frame"}, {"00:00:01;00", 25, "drop-frame"},
	} {
		if _, err := Seconds(c.text, c.rate); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s at %g: got %v, want %s", c.text, c.rate, err, c.cause)
		}
	}
}

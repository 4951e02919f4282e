package units

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// MaxSeconds is the latest time, a year.
const MaxSeconds = 366 * 86400

const frames = "frames"

var (
	timecode = regexp.MustCompile(`^(\d+)[:;]([0-5]\d)[:;]([0-5]\d)([:;])(\d{1,3})$`)
	timeTerm = regexp.MustCompile(`([\d.,]+) *(\pL+) *`) // one of those in 1h 2m 3.5s

	errNoTime = errors.New("a time is written as 2.5, 500ms, 1:30 or 00:01:30:12")
)

// Seconds reads a time that stands alone, as in a flag.
func Seconds(text string, frameRate float64) (float64, error) {
	r := Reader{FrameRate: frameRate}
	seconds, err := r.Seconds(strings.TrimSpace(text))
	if strings.Contains(r.Doubtful, ",") {
		return 0, Ambiguous(r.Doubtful)
	}
	return seconds, err
}

// IsTime reports whether a text has the form of a time, whether or not it is in range.
func IsTime(text string) bool {
	_, err := new(Reader).Seconds(text)
	return !errors.Is(err, errNoTime)
}

// IsTimecode reports whether a time is written as hours, minutes, seconds and frames.
func IsTimecode(text string) bool { return timecode.MatchString(text) }

// Seconds reads 90, 90s, 500ms, 1m30s, 1:30, 0:01:30.5 or the timecode 00:01:30:12.
func (r *Reader) Seconds(text string) (seconds float64, err error) {
	unsigned, negative := strings.CutPrefix(text, "-")
	number, plain := r.Number(unsigned)
	switch {
	case plain:
		seconds = number
	case IsTimecode(unsigned):
		seconds, err = r.timecode(unsigned)
	case strings.Contains(unsigned, ":"):
		seconds, err = r.clock(strings.TrimSuffix(unsigned, "s"))
	default:
		seconds, err = r.terms(unsigned)
	}
	switch {
	case errors.Is(err, errNoTime):
		return 0, fmt.Errorf("%w, and not as %.40q", err, text)
	case err == nil && (negative || !(seconds >= 0 && seconds <= MaxSeconds)):
		return 0, fmt.Errorf("a time lies between 0 and a year, unlike %.40q", text)
	}
	return seconds, err
}

// clock reads minutes and seconds, with or without hours. A comma there can only be a decimal one.
func (r *Reader) clock(text string) (seconds float64, err error) {
	r.DecimalCommas = r.DecimalCommas || strings.Contains(text, ",")
	for i, part := range strings.SplitN(strings.Replace(text, ",", ".", 1), ":", 3) {
		number, err := strconv.ParseFloat(part, 64)
		if err != nil || i > 0 && number >= 60 || strings.HasPrefix(part, "-") {
			return 0, errNoTime
		}
		seconds = 60*seconds + number
	}
	return seconds, nil
}

// terms adds up numbers that each have a unit.
func (r *Reader) terms(text string) (seconds float64, err error) {
	if number, unit, ok := r.cutUnit(text); ok && IsUnit(unit) {
		return r.term(number, unit)
	}
	terms := timeTerm.FindAllStringSubmatch(text, -1)
	if terms == nil || timeTerm.ReplaceAllString(text, "") != "" {
		return 0, errNoTime
	}
	for _, term := range terms {
		number, ok := r.Number(term[1])
		if !ok {
			return 0, errNoTime
		}
		part, err := r.term(number, strings.ToLower(term[2]))
		if err != nil {
			return 0, err
		}
		seconds += part
	}
	return seconds, nil
}

func (r *Reader) term(number float64, unit string) (float64, error) {
	switch factor := factors["s"][unit]; {
	case factor == 1:
		return number, nil
	case factor != 0:
		return scaled(number, factor), nil
	case unit != frames && unit+"s" != frames:
		return 0, errNoTime
	case r.FrameRate == 0:
		return 0, needsFrameRate(fmt.Sprintf("%g frames", number))
	}
	return number / exactRate(r.FrameRate), nil
}

func needsFrameRate(time string) error {
	return fmt.Errorf(`%s needs a frame rate: give --fps 25, or start the score with the line "fps 25"`, time)
}

// exactRate takes 23.976, 29.97 and 59.94 for the rates of NTSC that they stand for.
func exactRate(rate float64) float64 {
	if ntsc := math.Round(rate) * 1000 / 1001; math.Abs(rate-ntsc) < 0.005 && rate != math.Round(rate) {
		return ntsc
	}
	return rate
}

// timecode follows SMPTE 12M. A semicolon before the frames marks drop-frame counting, which leaves out
// the first two numbers (four at 59.94) of each minute but every tenth.
func (r *Reader) timecode(text string) (float64, error) {
	if r.FrameRate == 0 {
		return 0, needsFrameRate("the timecode " + text)
	}
	parts := timecode.FindStringSubmatch(text)
	number := func(i int) float64 { x, _ := strconv.ParseFloat(parts[i], 64); return x }
	minutes, second, frame := 60*number(1)+number(2), number(3), number(5)
	rate, nominal, dropped := exactRate(r.FrameRate), math.Round(r.FrameRate), 0.0
	if parts[4] == ";" {
		if dropped = nominal / 15; rate == nominal || nominal != 30 && nominal != 60 {
			return 0, fmt.Errorf("%s is drop-frame timecode, which runs at 29.97 or 59.94 frames a second, and not at %g", text, r.FrameRate)
		}
	}
	if frame >= nominal || second == 0 && frame < dropped && math.Mod(minutes, 10) != 0 {
		return 0, fmt.Errorf("there is no frame %s at %g frames a second", text, r.FrameRate)
	}
	return ((60*minutes+second)*nominal + frame - dropped*(minutes-math.Floor(minutes/10))) / rate, nil
}

// CheckFrameRate refuses what no film or video runs at.
func CheckFrameRate(rate float64) error {
	if !(rate >= 1 && rate <= 1000) {
		return fmt.Errorf("a frame rate is from 1 to 1000 frames a second, unlike %g", rate)
	}
	return nil
}

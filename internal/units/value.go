package units

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"zawa/node"
)

// factors turn other units into those of the parameters. The empty unit is that of a share or a linear gain.
var factors = map[string]map[string]float64{
	"":          {"%": 0.01},
	"m":         {"m": 1, "km": 1000, "cm": 0.01, "mm": 0.001, "um": 1e-6, "µm": 1e-6, "μm": 1e-6, "in": 0.0254, "ft": 0.3048},
	"m/s":       {"m/s": 1, "cm/s": 0.01, "km/h": 1 / 3.6, "kph": 1 / 3.6, "mph": 0.44704, "kn": 1852.0 / 3600, "kt": 1852.0 / 3600, "knots": 1852.0 / 3600},
	"mm/h":      {"mm/h": 1, "mm/hr": 1, "in/h": 25.4},
	"degrees":   {"degrees": 1, "deg": 1, "°": 1, "º": 1, "rad": 180 / math.Pi},
	"dB":        {"db": 1},
	"N":         {"n": 1},
	"GPa":       {"gpa": 1, "mpa": 0.001},
	"kg/m³":     {"kg/m³": 1, "kg/m3": 1, "kg/m^3": 1, "g/cm³": 1000, "g/cm3": 1000, "g/cm^3": 1000},
	"years":     {"years": 1, "year": 1, "yr": 1, "y": 1},
	"semitones": {"semitones": 1, "semitone": 1, "st": 1, "cents": 0.01},
	"s": {
		"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1, "秒": 1, "ms": 0.001, "msec": 0.001, "milliseconds": 0.001,
		"ミリ秒": 0.001, "毫秒": 0.001, "мс": 0.001,
		"m": 60, "min": 60, "mins": 60, "minute": 60, "minutes": 60, "分": 60, "h": 3600, "hr": 3600, "hour": 3600, "hours": 3600,
	},
}

var (
	noteName = regexp.MustCompile(`^([A-Ga-g])([#♯b♭]?)(-1|\d)$`)
	hexByte  = regexp.MustCompile(`^0[xX][[:xdigit:]]{1,2}$`) // as MIDI is written
	silence  = regexp.MustCompile(`(?i)^-(inf|∞) *(db)?$`)    // as a fader reads at its foot
	switches = map[string]float64{"on": 1, "true": 1, "yes": 1, "off": 0, "false": 0, "no": 0}
)

// IsUnit reports whether a word is the name of a unit.
func IsUnit(word string) bool {
	word = strings.ToLower(word)
	for _, others := range factors {
		if others[word] != 0 {
			return true
		}
	}
	return word == "hz" || word == "khz" || word == frames || word+"s" == frames
}

// Pitch returns the MIDI pitch of a note's name, in scientific pitch notation: C4 is 60.
func Pitch(name string) (float64, bool) {
	parts := noteName.FindStringSubmatch(name)
	if parts == nil {
		return 0, false
	}
	octave, _ := strconv.Atoi(parts[3]) // the pattern has checked it
	pitch := 12*(octave+1) + strings.Index("C D EF G A B", strings.ToUpper(parts[1]))
	switch parts[2] {
	case "#", "♯":
		pitch++
	case "b", "♭":
		pitch--
	}
	return float64(pitch), true
}

// Value reads a number for a field, in the field's own unit. What is no number comes back as a text, for the node to judge.
func (r *Reader) Value(text string, f node.Field) (node.Arg, error) {
	number, unit, ok := r.cutUnit(text)
	switch {
	case f.Name == "gain" && silence.MatchString(text):
		return node.Number(f.Min), nil
	case f.Type == node.TypeInteger && hexByte.MatchString(text):
		whole, err := strconv.ParseInt(text, 0, 0)
		return node.Number(float64(whole)), err
	case ok && unit == "":
		return node.Number(number), nil
	case f.Unit == "s":
		seconds, err := r.Seconds(text)
		return node.Number(seconds), err
	case ok:
		number, err := convert(number, unit, f)
		if err != nil {
			err = fmt.Errorf("%.40q: %w", text, err)
		}
		return node.Number(number), err
	}
	if pitch, isNote := Pitch(text); isNote && f.Name == "pitch" {
		return node.Number(pitch), nil
	}
	if state, isSwitch := switches[strings.ToLower(text)]; isSwitch && f.Min == 0 && f.Max == 1 {
		return node.Number(state), nil
	}
	return node.Text(text), nil
}

func convert(number float64, unit string, f node.Field) (float64, error) {
	switch {
	case f.Name == "pitch" && unit == "khz":
		return convert(1000*number, "hz", f)
	case f.Name == "pitch" && unit == "hz" && number > 0:
		return 69 + 12*math.Log2(number/440), nil
	case f.Name == "pitch":
		return 0, fmt.Errorf("the %s is a MIDI number, a name such as C4, or in Hz", f.Name)
	case f.Name == "gain" && f.Unit == "" && unit == "db":
		return math.Pow(10, number/20), nil
	case f.Unit == "" && (unit != "%" || f.Type == node.TypeInteger):
		return 0, fmt.Errorf("the %s is a plain number, with no unit", cmp.Or(f.Name, "value"))
	case factors[f.Unit][unit] != 0:
		return scaled(number, factors[f.Unit][unit]), nil
	}
	known := strings.Join(slices.Sorted(maps.Keys(factors[f.Unit])), ", ")
	return 0, fmt.Errorf("the %s is in %s, and cannot be in %.20s; its units are: %s", f.Name, f.Unit, unit, known)
}

// scaled rounds the product to 14 digits, so that 70% is the very number that 0.7 is, and 144 km/h is not over 40 m/s.
func scaled(number, factor float64) float64 {
	product, _ := strconv.ParseFloat(strconv.FormatFloat(number*factor, 'g', 14, 64), 64)
	return product
}

// Address returns an address in its usual form: in lower case, with its first slash.
func Address(text string) string { return "/" + strings.TrimPrefix(strings.ToLower(text), "/") }

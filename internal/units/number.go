// Package units reads numbers as people write them: with a decimal comma or a unit, as a note's name, or as a time.
// Scores and flags share it.
package units

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	decimalComma = regexp.MustCompile(`^[+-]?\d*,\d+([eE][+-]?\d+)?$`)
	decimalPoint = regexp.MustCompile(`^[+-]?\d*\.\d+$`)
	oneGroup     = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[,.]\d{3}$`)
	pointGrouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+$`)
	commaGrouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+\.\d+$`)
	spaceGrouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?$`)
	withUnit     = regexp.MustCompile(`^([+-]?[\d.,]*\d\.?(?:[eE][+-]?\d+)?) *([\pL%°].*)$`)
)

// Reader reads the numbers of one file, and notes how they mark their decimals.
type Reader struct {
	FrameRate float64 // of timecode, or 0 if none was stated

	DecimalCommas bool   // some number had a comma that can only be a decimal one
	DecimalPoints bool   // or such a point
	Doubtful      string // the last number, such as 1,500 or 1.500, whose mark could also part the thousands
}

// Number reads a number that has no unit.
func (r *Reader) Number(text string) (float64, bool) {
	if strings.Contains(text, " ") && spaceGrouped.MatchString(text) {
		text = strings.ReplaceAll(text, " ", "")
	}
	if len(text) >= len("1,500") && oneGroup.MatchString(text) {
		r.Doubtful, text = text, strings.Replace(text, ",", ".", 1)
	} else if decimalPoint.MatchString(text) {
		r.DecimalPoints = true
	}
	switch {
	case !strings.Contains(text, ","):
	case decimalComma.MatchString(text), pointGrouped.MatchString(text):
		r.DecimalCommas, text = true, strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	case commaGrouped.MatchString(text):
		text = strings.ReplaceAll(text, ",", "")
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil
}

// Ambiguous is the error for a doubtful number.
func Ambiguous(text string) error {
	decimal := strings.TrimRight(strings.Replace(text, ",", ".", 1), "0")
	return fmt.Errorf("%s could be %s or %s; write one of those", text, strings.TrimSuffix(decimal, "."), strings.NewReplacer(",", "", ".", "").Replace(text))
}

// cutUnit parts "12 km/h" into its number and its unit, which is in lower case. A plain number has none.
func (r *Reader) cutUnit(text string) (number float64, unit string, ok bool) {
	if number, ok = r.Number(text); ok {
		return number, "", true
	}
	if parts := withUnit.FindStringSubmatch(text); parts != nil {
		number, ok = r.Number(parts[1])
		return number, strings.ToLower(parts[2]), ok
	}
	return 0, "", false
}

// IsNumber reports whether a text is a number, with or without a unit that is known.
func IsNumber(text string) bool {
	_, unit, ok := new(Reader).cutUnit(text)
	return ok && (unit == "" || IsUnit(unit))
}

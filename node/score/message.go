package score

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"zawa/internal/units"
	"zawa/node"
	"zawa/node/internal/param"
)

var (
	// typeTags are OSC's, as oscsend takes them. T, F, N and I have no value after them.
	typeTags = regexp.MustCompile(`^,?[ihfdsSmTFNI]+$`)
	list     = regexp.MustCompile(`^[(\[]?[-+.\d]|^[A-Ga-g][#b]?\d,|^[,;)\]]$`)
)

func isOver(w word) bool { return !w.quoted && strings.EqualFold(w.text, "over") }

func isNameField(f node.Field) bool { return f.Type == node.TypeText && f.Name != "address" }

// actionOf takes an unknown address for a setting, which is refused later.
func actionOf(address string) param.Action {
	if t, err := param.Find(address); err == nil {
		return t.Action
	}
	return param.Set
}

// lengthOf returns the seconds for which a ramp or a gust goes on, or else 0.
func lengthOf(m node.Message) float64 {
	switch c, err := param.Parse(m, param.Score); {
	case err != nil:
	case c.Action == param.StartRamp:
		return c.Number(len(c.Args)-1, 0)
	case c.Action == param.Play:
		return c.Event().Seconds
	}
	return 0
}

// endsWithTime is true of the addresses that take what follows "over" themselves, such as a fade's or a gust's length.
func endsWithTime(address string) bool {
	fields := node.Fields(address)
	return len(fields) > 1 && fields[len(fields)-1].Unit == "s"
}

// message turns "address value over seconds" into "/ramp address value seconds".
func (p *parser) message(address string, words []word) (m node.Message, err error) {
	m.Address = address
	if node.Fields(address) == nil {
		if err := node.Check(m); err != nil {
			return m, err
		}
	}
	over := slices.IndexFunc(words, isOver)
	if over < 0 {
		m.Args, err = p.args(address, words)
		return m, err
	}
	after := joinUnits(slices.DeleteFunc(words[over+1:], word.isBlank))
	if m.Args, err = p.args(address, words[:over]); err != nil {
		return m, err
	}
	if len(m.Args) == 0 || len(after) != 1 {
		return m, errors.New(`a ramp is written as "address value over seconds"`)
	}
	seconds, err := p.seconds(after[0])
	if m.Args = append(m.Args, node.Number(seconds)); endsWithTime(address) {
		return m, err
	}
	return node.Message{Address: param.Ramp.Address, Args: slices.Insert(m.Args, 0, node.Text(address))}, err
}

func (p *parser) args(address string, words []word) (args []node.Arg, err error) {
	fields := node.Fields(address)
	if words, err = withoutTypeTags(words, fields); err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	if first := slices.IndexFunc(words, func(w word) bool { return !w.isBlank() }); first >= 0 {
		switch last := len(fields) - 1; {
		case actionOf(address) == param.StartRamp:
			words[first] = word{text: units.Address(words[first].text), quoted: true}
			if subject := node.Fields(words[first].text); subject != nil {
				fields = slices.Concat(fields[:1], subject, fields[last:])
			}
		case last > 0 && isNameField(fields[last]) && !list.MatchString(words[first].text): // a plant's preset may come first
			fields = slices.Concat(fields[last:], fields[:last])
		}
	}
	for i, w := range p.placeValues(joinNames(joinUnits(splitLists(words, fields)), fields), fields) {
		var f node.Field
		if i < len(fields) {
			f = fields[i]
		}
		arg, err := p.arg(w, f)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", address, err)
		}
		args = append(args, arg)
	}
	return args, nil
}

func (p *parser) arg(w word, f node.Field) (node.Arg, error) {
	switch {
	case w.isBlank():
		return blankValue(f)
	case f.Type == node.TypeText && strings.ContainsRune(w.text, unicode.ReplacementChar):
		return node.Arg{}, errors.New("the name is in an old code page; save the score as UTF-8")
	case f.Type == node.TypeText, f.Type == "":
		return node.Text(w.text), nil
	}
	if w.column.unit != "" { // it holds for those of the column's values that it suits
		if arg, err := p.numbers.Value(w.text+w.column.unit, f); err == nil && !arg.IsText() {
			return arg, nil
		}
	}
	return p.numbers.Value(w.text, f)
}

// withoutTypeTags takes "ff 0.5 1" for the two numbers.
func withoutTypeTags(words []word, fields []node.Field) ([]word, error) {
	given := slices.DeleteFunc(slices.Clone(words), word.isBlank)
	if len(given) == 0 || given[0].quoted || !typeTags.MatchString(given[0].text) {
		return words, nil
	}
	tags, rest := strings.TrimPrefix(given[0].text, ","), given[1:]
	if len(fields) > 0 && fields[0].Type == node.TypeText && (len(rest) == 0 || units.IsNumber(rest[0].text)) {
		return words, nil // a name, such as "mid"
	}
	mismatch := fmt.Errorf("the type tags %.40q do not match the %d values after them", tags, len(rest))
	var values []word
	for _, tag := range tags {
		switch {
		case tag == 'T':
			values = append(values, word{text: "1"})
		case tag == 'F':
			values = append(values, word{text: "0"})
		case tag == 'N' || tag == 'I':
		case len(rest) == 0:
			return nil, mismatch
		case tag == 'm':
			data, err := hex.DecodeString(strings.TrimPrefix(rest[0].text, "0x"))
			if err != nil || len(data) != 4 {
				return nil, fmt.Errorf("the type tag m takes eight hex digits, such as 00903c64, and not %.40q", rest[0].text)
			}
			for _, b := range data[1:] { // after the port
				values = append(values, word{text: fmt.Sprint(b)})
			}
			rest = rest[1:]
		default:
			values, rest = append(values, rest[0]), rest[1:]
		}
	}
	if len(rest) > 0 {
		return nil, mismatch
	}
	return values, nil
}

// splitLists parts "0,1.6,-6" and "(0, 1.6, -6)". A word that is one number with a decimal comma stays whole,
// and so does "(6)", to be refused: to an accountant it is −6.
func splitLists(words []word, fields []node.Field) (parted []word) {
	for _, w := range words {
		inBrackets := strings.HasSuffix(w.text, ")") && w.text[0] == '(' && !strings.Contains(w.text, ";") && strings.Count(w.text, ",") < 2
		if w.quoted || !strings.ContainsAny(w.text, ",;()[]") || !list.MatchString(w.text) || units.IsTimecode(w.text) || inBrackets {
			parted = append(parted, w)
			continue
		}
		text, separator := strings.TrimRight(strings.Trim(w.text, "()[]"), ",;"), ","
		if strings.Contains(text, ";") {
			separator = ";"
		}
		parts := strings.Split(text, separator)
		if len(fields) < 2 || units.IsNumber(text) || units.IsTime(text) && len(parts) == 2 {
			parts = []string{text}
		}
		for _, part := range parts {
			if text != "" {
				parted = append(parted, word{text: part, column: w.column})
			}
		}
	}
	return parted
}

// joinUnits makes one word of "-6 dB". In "10 5 -20 ft" the unit holds for each number that it suits.
func joinUnits(words []word) (joined []word) {
	for _, w := range words {
		last := len(trimBlanks(joined)) - 1
		if last < 0 || w.quoted || !units.IsUnit(w.text) || !units.IsNumber(joined[last].text) {
			joined = append(joined, w)
			continue
		}
		joined[last].text += w.text
		for i := range last {
			if w.text != "%" { // in "1 50 %", the 1 is whole
				joined[i].column.unit = cmp.Or(joined[i].column.unit, w.text)
			}
		}
	}
	return joined
}

// joinNames makes one word of a name with spaces, up to the first number.
func joinNames(words []word, fields []node.Field) (joined []word) {
	for _, w := range words {
		last := len(joined) - 1
		if last >= 0 && last < len(fields) && isNameField(fields[last]) && !joined[last].quoted && !joined[last].isBlank() &&
			!w.quoted && !w.isBlank() && !units.IsNumber(w.text) && !units.IsTime(w.text) {
			joined[last].text += " " + w.text
		} else {
			joined = append(joined, w)
		}
	}
	return joined
}

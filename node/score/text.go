package score

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"zawa/internal/textfile"
	"zawa/internal/units"
	"zawa/node"
)

// statedRate finds "fps 25", "Frame rate: 29.97" or "Timecode (25 fps)" in a title.
var statedRate = regexp.MustCompile(`(?i)(\d+(?:[.,]\d\d+)?) *fps\b|\b(?:fps|frame ?rate)[ =:]+(\d+(?:[.,]\d\d+)?)`)

// parser reads the rows of one file.
type parser struct {
	Score
	place     textfile.Place
	separator byte
	header    row // with no cells if there is none
	columns   []column
	tabs      tabUse
	numbers   units.Reader

	// The first numbers such as 1,500 and 1.500, which the rest of the file may put in doubt.
	commaDoubt, pointDoubt error
}

func parse(name, text string, o Options) (*Score, error) {
	text = width.Fold.String(text)
	start, separator := findStart(text)
	p := &parser{place: textfile.Place{File: name}, separator: separator, numbers: units.Reader{FrameRate: o.FrameRate}}
	rows := splitRows(text, separator)
	first := slices.IndexFunc(rows, func(r row) bool { return r.line > start })
	if first < 0 {
		first = len(rows)
	}
	if first--; start == 0 { // with no address anywhere, only a header may be passed over
		first = slices.IndexFunc(rows, func(r row) bool {
			return r.filled() > 0 && readHeader(r, false) == nil && readTitle(anyWord.FindString(r.cell(0).text)).role != times
		})
	}
	if first < 0 {
		return new(Score), nil
	}
	if err := p.readTitles(rows[:first]); err != nil {
		return nil, p.place.Errorf("%w", err)
	}
	p.findColumns(rows[:first], rows[first:])
	p.tabs = p.findTabUse(rows[first:])
	for i, r := range rows {
		p.place.Line = r.line
		err := p.checkCells(r)
		if err == nil && i >= first {
			err = p.add(r)
		}
		if err != nil {
			return nil, p.place.Errorf("%w", err)
		}
		p.noteDoubt()
	}
	switch {
	case p.commaDoubt != nil && !p.numbers.DecimalCommas:
		return nil, p.commaDoubt
	case p.pointDoubt != nil && (p.numbers.DecimalCommas && p.isTable() || separator == ';' && !p.numbers.DecimalPoints):
		return nil, p.pointDoubt
	}
	return &p.Score, nil
}

// isTable is true of a file whose cells are surely a spreadsheet's.
func (p *parser) isTable() bool { return p.separator != '\t' || len(p.header.cells) > 1 }

func (p *parser) warnf(format string, args ...any) {
	const most = 10
	if len(p.Warnings) < most {
		p.Warnings = append(p.Warnings, p.place.Errorf(format, args...))
	}
}

func (p *parser) noteDoubt() {
	switch text := p.numbers.Doubtful; {
	case strings.Contains(text, ",") && p.commaDoubt == nil:
		p.commaDoubt = p.place.Errorf("%w", units.Ambiguous(text))
	case strings.Contains(text, ".") && p.pointDoubt == nil:
		p.pointDoubt = p.place.Errorf("this file seems to have decimal commas, so %w", units.Ambiguous(text))
	}
	p.numbers.Doubtful = ""
}

// checkCells finds what would make a value or a row vanish: an error that passes for a comment, or a stray quote.
func (p *parser) checkCells(r row) error {
	for _, cell := range r.cells[1:] {
		if cell.quoted && hiddenRow.MatchString(cell.text) {
			p.warnf("a quotation that opens here runs over later messages, which are passed over")
		}
	}
	cells := slices.DeleteFunc(p.cellsInOrder(r), word.isBlank)
	at := slices.IndexFunc(cells, func(c word) bool { return strings.HasPrefix(c.text, "#") })
	switch {
	case at < 0 || len(cells) < 2 || !foreignError.MatchString(cells[at].text) || errorCell.MatchString(cells[at].text):
	case at == 0 && !isAddress(cells[1].text, false): // as in "###, Act two"
	case p.isTable():
		return spreadsheetError(cells[at].text)
	default: // a typed score may have such a comment
		p.warnf("%s is taken for a comment, though it may be a spreadsheet's error", cells[at].text)
	}
	return nil
}

// readTitles takes the frame rate from what stands above the messages, unless the caller has given one.
func (p *parser) readTitles(titles []row) error {
	for _, r := range titles {
		var texts []string
		for _, cell := range r.cells {
			texts = append(texts, cell.text)
		}
		p.place.Line = r.line
		found := statedRate.FindStringSubmatch(strings.Join(texts, " "))
		if found == nil && units.IsTime(anyWord.FindString(r.cell(0).text)) {
			p.warnf("this line has no address, and is taken for a title")
		}
		if found != nil && p.numbers.FrameRate == 0 {
			p.numbers.FrameRate, _ = new(units.Reader).Number(found[1] + found[2])
			if err := units.CheckFrameRate(p.numbers.FrameRate); err != nil && r.filled() > 0 {
				return err
			}
		}
	}
	return nil
}

// words returns a row's time, its address and what follows them. A blank cell among the values is a blank word.
func (p *parser) words(r row) (words []word, err error) {
	for _, cell := range p.cellsInOrder(r) {
		parts, commented := []word{cell}, false
		switch {
		case cell.isBlank() || cell.text == "" && p.isTable():
			if parts = []word{{column: cell.column}}; len(words) < 2 {
				continue
			}
		case len(words) == 0 && cell.quoted && strings.HasPrefix(cell.text, "#") && !errorCell.MatchString(cell.text):
			return nil, nil
		case len(words) == 0 && units.IsTime(cell.text):
		case len(words) < 2:
			parts, commented, err = splitWords(cell)
		case p.isTable() && takesName(words) && isName(cell), !p.isTable() && cell.quoted && (takesName(words) || !list.MatchString(cell.text)):
			parts[0].quoted = true
		default:
			parts, commented, err = splitWords(cell)
		}
		if err != nil {
			return nil, err
		}
		if cell.column.role == ramps && len(parts) > 0 && !parts[0].isBlank() && !isOver(parts[0]) {
			words = append(words, word{text: "over"})
		}
		if words = append(words, parts...); len(words) > 1 && !words[1].quoted && units.IsUnit(words[1].text) {
			words[0].text += words[1].text // as in "500 ms"
			words = slices.Delete(words, 1, 2)
		}
		if commented {
			break
		}
	}
	if words = trimBlanks(words); len(words) > maxWords {
		return nil, errTooManyWords
	}
	return words, nil
}

func trimBlanks(words []word) []word {
	for len(words) > 0 && words[len(words)-1].isBlank() {
		words = words[:len(words)-1]
	}
	return words
}

// takesName reports whether the next cell of a message is due to be a name, which may have spaces in it.
func takesName(words []word) bool {
	fields, next := node.Fields(words[1].text), len(words)-2
	return next < len(fields) && isNameField(fields[next])
}

func isName(cell word) bool {
	return !cell.isComment() && !errorCell.MatchString(cell.text) && !typeTags.MatchString(strings.Fields(cell.text + " .")[0]) &&
		!strings.Contains(strings.ToLower(cell.text), " over ") && !strings.Contains(cell.text, " #")
}

// isLetterOrLost is true also of a letter in a legacy code page.
func isLetterOrLost(c rune) bool { return unicode.IsLetter(c) || c == unicode.ReplacementChar }

func (p *parser) add(r row) error {
	if r.cell(0).isComment() || r.cell(0).text == "```" {
		return nil
	}
	words, err := p.words(r)
	if err != nil || len(words) == 0 || p.isHeading(r, words) {
		return err
	}
	if len(p.Cues) == maxCues {
		return fmt.Errorf("the score is over the limit of %d messages", maxCues)
	}
	time, err := p.time(words)
	if err != nil {
		return err
	}
	m, err := p.message(units.Address(words[1].text), words[2:])
	if err != nil {
		return err
	}
	if err := node.Check(m); err != nil {
		return err
	}
	p.Cues, p.Length = append(p.Cues, node.Cue{Time: time, Message: m, Line: p.place.Line}), max(p.Length, time+lengthOf(m))
	if slices.ContainsFunc(m.Args, node.Arg.IsText) { // only a name can be known to one node and not another
		p.named = append(p.named, placed{p.place, m})
	}
	return nil
}

// isHeading is true of a table's row that repeats the header, or that only heads a section.
func (p *parser) isHeading(r row, words []word) bool {
	if units.IsTime(words[0].text) || !p.isTable() && len(r.cells) < 3 { // a spreadsheet ends a short row with blank cells
		return false
	}
	if slices.EqualFunc(r.cells, p.header.cells, func(a, b word) bool { return a.text == b.text }) {
		return true
	}
	if slices.ContainsFunc(words, func(w word) bool { return isAddress(w.text, true) }) || !strings.ContainsFunc(words[0].text, isLetterOrLost) {
		return false
	}
	p.warnf("this row has neither a time nor an address, and is passed over")
	return true
}

// time also makes sure that an address follows.
func (p *parser) time(words []word) (float64, error) {
	text := words[0].text
	seconds, err := p.seconds(words[0])
	switch cells := strings.IndexAny(text, ",;"); {
	case err != nil && units.IsTime(text):
		return 0, err
	case err != nil && cells >= 0 && strings.Contains(text, "/"):
		return 0, errors.New("this line parts its cells in another way than the first message does")
	case err != nil && cells > 0 && units.IsTime(text[:cells]), err == nil && len(words) > 1 && words[1].column.role == values && !isAddress(words[1].text, true):
		return 0, errors.New("this row has no address; each needs one after its time, such as /note")
	case err != nil && strings.HasPrefix(text, "/"), words[0].column.role == values:
		return 0, errors.New("a line starts with its time, and this one has none")
	case err != nil:
		return 0, fmt.Errorf("a line starts with its time; %w", err)
	case len(words) == 1:
		return 0, errors.New("an address should follow the time")
	case strings.EqualFold(words[1].text, "AM"), strings.EqualFold(words[1].text, "PM"):
		return 0, fmt.Errorf("%s %s is a time of day; give the column a format such as [h]:mm:ss", text, words[1].text)
	case units.IsNumber(words[1].text):
		return 0, errors.New(`two numbers stand before the address; name the columns in a header, such as Cue, Time, Address, or put quotes round a decimal comma`)
	}
	if len(p.Cues) == 0 && seconds >= 3600 && units.IsTimecode(text) {
		p.warnf("timecode counts from 00:00:00:00, so %.0f minutes pass before this first message", seconds/60)
	}
	return seconds, nil
}

// seconds reads a plain number in the unit of its column.
func (p *parser) seconds(w word) (float64, error) {
	if _, plain := new(units.Reader).Number(w.text); !plain {
		return p.numbers.Seconds(w.text)
	}
	if musicalTime.MatchString(w.column.unit) {
		return 0, fmt.Errorf("the header counts time in %s; a score needs seconds or timecode", w.column.unit)
	}
	return p.numbers.Seconds(strings.ReplaceAll(w.text, " ", "") + w.column.unit)
}

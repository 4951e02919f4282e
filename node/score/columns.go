package score

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"zawa/internal/units"
	"zawa/node"
)

// role is what a column holds.
type role uint8

const (
	unnamed role = iota // whatever comes next in a message
	times
	addresses
	values
	ramps // the time that follows "over"
	notes // remarks, which are passed over
)

// column is what a header says of the cells under it.
type column struct {
	role       role
	name, unit string
	oddUnit    string // a word in brackets that is no known unit
	number     int    // as in "Value 2"
}

var (
	roleNames = map[role]*regexp.Regexp{
		times:     regexp.MustCompile(`^(t|(start|cue) ?time|time ?(code|stamp)?|tc|smpte|start|onset|at|when|sec(ond)?s?|ms(ec)?|milliseconds|min(ute)?s?|frames?|zeit|temps|tiempo|時間|時刻)$`),
		addresses: regexp.MustCompile(`^((osc )?(address|addr|path|message|command)|parameter|adresse|dirección|アドレス)$`),
		values:    regexp.MustCompile(`^(values?|val|v|arg(ument)?s?|params?|data|units?|types?|tags?|type ?tags?|wert|valeur|valor|値) ?\d*$`),
		ramps:     regexp.MustCompile(`^(over|(ramp|fade|glide)( ?time)?|duration)$`),
		notes:     regexp.MustCompile(`^(notes?|comments?|remarks?|description|memo|label|id|no\.?|#|cue|kommentar|bemerkung|notiz(en)?|commentaires?|備考|メモ|コメント)$`),
	}
	// titleUnit finds the unit in "Time (ms)", "time [ms]", "time_ms", "time/ms" and "time in ms".
	titleUnit = regexp.MustCompile(`^(.+?)(?: *[(\[](.*?)\.?[)\]]| in (\S+)|[ ,/]+(\S+))$`)
	// unitLike leaves out the likes of "mm:ss", "0-1" and "25 fps".
	unitLike  = regexp.MustCompile(`^[\pL/]+$`)
	camelCase = regexp.MustCompile(`([a-z]{3})([A-Z])`)
	// musicalTime is what a score cannot count in, having no tempo and no sample rate.
	musicalTime = regexp.MustCompile(`^(beats?|bars?|ticks?|samples?)$`)
)

func readTitle(text string) column {
	c := column{name: strings.ReplaceAll(strings.ToLower(camelCase.ReplaceAllString(text, "$1 $2")), "_", " ")}
	if parts := titleUnit.FindStringSubmatch(c.name); parts != nil {
		if unit := parts[2] + parts[3] + parts[4]; units.IsUnit(unit) || musicalTime.MatchString(unit) {
			c.name, c.unit = parts[1], unit
		} else if parts[2] != "" {
			c.name, c.oddUnit = parts[1], unitLike.FindString(unit)
		}
	}
	for role, names := range roleNames {
		if names.MatchString(c.name) {
			c.role = role
		}
	}
	if c.role == values {
		c.number, _ = strconv.Atoi(strings.TrimLeftFunc(c.name, func(c rune) bool { return !unicode.IsDigit(c) }))
	}
	if musicalTime.MatchString(c.name) || c.role == times && units.IsUnit(c.name) {
		c.role, c.unit = times, c.name
	}
	return c
}

func hasRole(r role) func(column) bool { return func(c column) bool { return c.role == r } }

func hasUnit(c column) bool { return c.unit != "" || c.oddUnit != "" }

func areKnown(columns []column) bool {
	return slices.ContainsFunc(columns, hasRole(times)) || slices.ContainsFunc(columns, hasRole(addresses))
}

// readHeader returns the columns that a row names, or nil if it is no header.
// With anyLanguage, a unit is enough to tell one by.
func readHeader(r row, anyLanguage bool) (columns []column) {
	if r.cell(0).isComment() && r.cell(0).text != "#" {
		return nil
	}
	for _, cell := range r.cells {
		columns = append(columns, readTitle(cell.text))
	}
	if words := strings.Fields(r.cell(0).text); len(r.cells) == 1 && len(words) > 2 { // parted by spaces, so only the unit counts
		if first := readTitle(words[0] + " " + words[1]); first.role == times {
			return []column{first}
		}
		columns[0] = readTitle(words[0])
	}
	foreign := anyLanguage && r.filled() > 1 && slices.ContainsFunc(columns, hasUnit)
	if !foreign && !areKnown(columns) {
		return nil
	}
	return columns
}

// takeUnits reads a row of units under the header, and reports whether the row held nothing else.
func (p *parser) takeUnits(r row) (only bool) {
	only = true
	for i := range p.columns {
		if unit := strings.ToLower(strings.Trim(r.cell(i).text, "()[]-")); units.IsUnit(unit) {
			p.columns[i].unit = unit
		} else if unit != "" {
			only = false
		}
	}
	return only && p.columns != nil && r.filled() <= len(p.columns)
}

// findColumns settles what each column holds: by the header where that is known, and else by the cells.
func (p *parser) findColumns(titles, body []row) {
	for _, r := range titles {
		if columns := readHeader(r, !areKnown(p.columns)); !p.takeUnits(r) && columns != nil && (r.filled() > 0 || p.separator != '\t') {
			p.header, p.columns = r, columns
		}
	}
	p.place.Line = p.header.line
	width := 0
	for _, r := range body {
		width = max(width, min(len(r.cells), 2*maxWords))
	}
	p.columns = append(p.columns, make([]column, max(0, width-len(p.columns)))...)
	timeAt := slices.IndexFunc(p.columns, hasRole(times))
	addressAt := slices.IndexFunc(body[0].cells, func(c word) bool { return node.Fields(c.text) != nil })
	if named := slices.IndexFunc(p.columns, hasRole(addresses)); named >= 0 {
		addressAt = named
	} else if timeAt >= 0 && addressAt >= 0 && addressAt != timeAt && addressAt < len(p.columns) {
		p.columns[addressAt].role = addresses
	}
	valuesNamed := slices.ContainsFunc(p.columns, hasRole(values))
	for i := range p.columns {
		c := &p.columns[i]
		switch {
		case c.role == times && i != timeAt && i < addressAt:
			c.role = notes
			p.warnf("column %d is a second time, and is passed over", i+1)
		case c.role == times && i != timeAt, c.role == addresses && i != addressAt, c.role == unnamed && isFieldName(c.name), c.name == "note" && holdsOnlyPitches(body, i):
			c.role = values
		case c.role != unnamed || addressAt < 0:
		case i < addressAt && timeAt < 0: // the time, under a heading that is not known
		case i < addressAt && c.name == "":
			c.role = notes
		case i < addressAt, c.name != "" && valuesNamed, i > addressAt+1 && holdsOnlyRemarks(body, addressAt, i):
			c.role = notes
			p.warnf("column %d is taken for notes, and passed over; head it Notes, or else Value", i+1)
		}
		if c.oddUnit != "" && c.role != notes && i != addressAt {
			p.warnf("%q in column %d is no unit that zawa knows, so its numbers are in the usual units, such as seconds", c.oddUnit, i+1)
		}
	}
}

func isFieldName(name string) bool {
	return name != "" && slices.ContainsFunc(node.Params(), func(p node.Param) bool {
		return slices.ContainsFunc(p.Fields, func(f node.Field) bool { return f.Name == name })
	})
}

func holdsOnlyPitches(body []row, at int) bool {
	return !slices.ContainsFunc(body, func(r row) bool {
		_, named := units.Pitch(r.cell(at).text)
		return r.cell(at).text != "" && !named && !units.IsNumber(r.cell(at).text)
	})
}

// holdsOnlyRemarks reports whether a column has some text, and nothing that a message could use.
func holdsOnlyRemarks(body []row, addressAt, at int) (found bool) {
	for _, r := range body {
		text, before := r.cell(at).text, r.cells[:min(at+1, len(r.cells))]
		if text == "" || slices.ContainsFunc(before, func(c word) bool { return c.isComment() || strings.Contains(c.text, " #") }) {
			continue
		}
		fields, first := node.Fields(r.cell(addressAt).text), strings.Fields(text + " .")[0]
		_, isPitch := units.Pitch(text)
		takesName := slices.ContainsFunc(fields, func(f node.Field) bool { return f.Type == node.TypeText })
		if units.IsNumber(text) || units.IsTime(text) || units.IsUnit(text) || isPitch || errorCell.MatchString(text) ||
			isOver(word{text: first}) && (first == text || units.IsTime(strings.TrimSpace(text[len(first):]))) ||
			!strings.ContainsFunc(text, isLetterOrLost) || takesName && namesLast(r, addressAt, at, fields) {
			return false
		}
		found = true
	}
	return found
}

// namesLast reports whether a cell could be the name that its message takes.
func namesLast(r row, addressAt, at int, fields []node.Field) bool {
	between := row{cells: r.cells[addressAt+1 : at]}.filled()
	if typeTags.MatchString(r.cell(addressAt + 1).text) {
		between--
	}
	return between == 0 || between < len(fields) && fields[between].Type == node.TypeText && at-addressAt-1 <= len(fields)
}

// cellsInOrder returns a row's time, address, values and ramp, whatever the order of the columns.
func (p *parser) cellsInOrder(r row) (cells []word) {
	for i, cell := range r.cells {
		if i < len(p.columns) && len(r.cells) > 1 {
			cell.column = p.columns[i]
		} else if i == 0 && p.columns[0].role == times {
			cell.column = p.columns[0]
		}
		if cell.column.role != notes {
			cells = append(cells, cell)
		}
	}
	if slices.ContainsFunc(p.columns, hasRole(times)) && slices.ContainsFunc(p.columns, hasRole(addresses)) {
		rank := [...]int{times: 0, addresses: 1, unnamed: 2, values: 2, ramps: 3}
		slices.SortStableFunc(cells, func(a, b word) int { return rank[a.column.role] - rank[b.column.role] })
		first := slices.IndexFunc(cells, func(c word) bool { return c.column.role == values })
		end := max(first, 0)
		for end < len(cells) && cells[end].column.role == values && (cells[end].column.number > 0 || cells[end].column.name == "value") {
			end++
		}
		slices.SortStableFunc(cells[max(first, 0):end], func(a, b word) int { return a.column.number - b.column.number })
	}
	return cells
}

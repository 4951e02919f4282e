package score

import (
	"errors"
	"fmt"
	"slices"

	"zawa/node"
	"zawa/node/internal/param"
)

// tabUse is what two tabs in a row mean: a spreadsheet parts cells with them, and a typist lines up columns.
type tabUse uint8

const (
	partCells     tabUse = iota
	likelyCells          // but the rows differ in length, as a spreadsheet's do not
	likelyPadding        // since a value that must be given would else be blank
	padding
)

func (p *parser) findTabUse(body []row) tabUse {
	if p.isTable() {
		return partCells
	}
	var ragged, padded, missing bool
	addressAt := -1
	for _, r := range body {
		words, _ := p.words(r) // a fault is told of when the row is added
		if len(words) < 2 {
			continue
		}
		ragged = ragged || len(r.cells) != len(body[0].cells)
		if at := slices.IndexFunc(r.cells, func(c word) bool { return c.text == words[1].text }); at >= 0 {
			padded, addressAt = padded || addressAt >= 0 && at != addressAt, at
		}
		if fields := node.Fields(words[1].text); len(words) > 2 && words[2].isBlank() && len(fields) > 0 {
			given := slices.DeleteFunc(words[2:], word.isBlank)
			typed := slices.ContainsFunc(r.cells, func(c word) bool { return len(given) > 1 && c.text == given[0].text+" "+given[1].text })
			padded = padded || len(fields) == 1 || fields[0].Type == node.TypeText || typed
			missing = missing || !fields[0].Optional
		}
	}
	switch {
	case padded:
		return padding
	case ragged && missing:
		return likelyPadding
	case ragged:
		return likelyCells
	}
	return partCells
}

// placeValues gives each of an address's fields its word, which is blank where the cell was.
func (p *parser) placeValues(words []word, fields []node.Field) []word {
	given := slices.DeleteFunc(slices.Clone(words), word.isBlank)
	if named := byColumnName(words, fields); named != nil {
		return named
	}
	if words = trimBlanks(words); len(fields) <= 1 || len(given) == len(words) || len(given) >= len(fields) {
		return given // no blank can stand for a field
	}
	switch p.tabs {
	case likelyCells:
		p.warnf("two tabs in a row are taken for a blank cell; to line up columns, use spaces")
		p.tabs = partCells
	case likelyPadding:
		p.warnf("two tabs in a row are taken to line up the columns; if they hold a blank cell, give the score a header")
		p.tabs = padding
	}
	if p.tabs == padding {
		return given
	}
	return words
}

// byColumnName gives each field the word that stands under its name, and the other fields the words under Value, in order.
// It returns nil if no word is named so, or if one is left over.
func byColumnName(words []word, fields []node.Field) []word {
	placed, others := make([]word, len(fields)), []word(nil)
	for _, w := range words {
		at := slices.IndexFunc(fields, func(f node.Field) bool {
			return f.Name == w.column.name || f.Name == "pitch" && w.column.name == "note"
		})
		switch {
		case at < 0 && roleNames[values].MatchString(w.column.name):
			others = append(others, w)
		case w.isBlank():
		case at < 0 || !placed[at].isBlank():
			return nil
		default:
			placed[at] = w
		}
	}
	if len(trimBlanks(placed)) == 0 {
		return nil
	}
	for at := range placed {
		if placed[at].isBlank() && len(others) > 0 {
			placed[at], others = others[0], others[1:]
		}
	}
	if len(trimBlanks(others)) > 0 {
		return nil
	}
	return trimBlanks(placed)
}

// blankValue is what a message does without a field.
func blankValue(f node.Field) (node.Arg, error) {
	switch {
	case f.Name == "":
		return node.Arg{}, errors.New("a value stands in a column past the last that it takes")
	case f.Optional && f.Name == "velocity":
		return node.Number(param.UsualVelocity), nil
	case f.Optional && f.Min < 0:
		return node.Number(0), nil
	case f.Optional && f.Name == "speed":
		return node.Number(param.UsualGust), nil
	}
	return node.Arg{}, fmt.Errorf("the cell of the %s is blank, but one after it is not", f.Name)
}

package score

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"zawa/internal/suggest"
	"zawa/internal/units"
	"zawa/node"
)

const maxWords = 32

var (
	// errorCell is one such as #REF!, which would pass for a comment.
	errorCell = regexp.MustCompile(`^(#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE|SPILL)!)([\t,;]|$))`)
	// foreignError is such a cell in any language, as #WERT!, #¡REF! and #NV are, or one too narrow for its number.
	foreignError = regexp.MustCompile(`^#([¡¿]?\p{Lu}[\p{Lu}/0_.]+[!?]|\p{Lu}/\p{Lu}|NV|##+)$`)
	// hiddenRow is a message within a quoted cell.
	hiddenRow = regexp.MustCompile(`(?m)^[\d.,:]+[,;\t] */\pL`)
	sharpNote = regexp.MustCompile(`^[A-Ga-g]#-?\d\b`)
	anyWord   = regexp.MustCompile(`[^\s,;|"]+`)
)

// row is a line, or several where a quoted cell runs over their ends. A line with no separator in it is one cell.
type row struct {
	line  int
	cells []word
}

// word is a cell, or a part of one. An empty one that is not quoted is a blank cell.
type word struct {
	text   string
	quoted bool
	column column
}

func (w word) isBlank() bool { return w.text == "" && !w.quoted }
func (w word) isComment() bool {
	return !w.quoted && strings.HasPrefix(w.text, "#") && !errorCell.MatchString(w.text)
}

// cell returns a blank one past the row's end.
func (r row) cell(i int) word {
	if i < 0 || i >= len(r.cells) {
		return word{}
	}
	return r.cells[i]
}

// filled counts the cells that hold something, up to a comment.
func (r row) filled() (count int) {
	for _, c := range r.cells {
		if c.isComment() {
			break
		}
		if c.text != "" {
			count++
		}
	}
	return count
}

// findStart returns the first line that holds an address, or 0, and what parts the address from the cell beside it.
// Spaces count as a tab. What stands above that line is the score's title and header.
func findStart(text string) (line int, separator byte) {
	for text := range strings.Lines(text) {
		line++
		if (word{text: strings.TrimLeft(strings.TrimSpace(text), `"`)}).isComment() {
			continue
		}
		if before, _, _ := strings.Cut(text, " #"); !strings.ContainsAny(before, ",;|\t") { // else it may be in a cell of notes
			text = before
		}
		afterTime := false
		for _, span := range anyWord.FindAllStringIndex(text, 2*maxWords) {
			if word, _, _ := strings.Cut(text[span[0]:span[1]], "#"); !isAddress(word, afterTime) {
				afterTime = units.IsTime(word) || afterTime && units.IsUnit(word)
				continue
			}
			beside := strings.TrimRight(text[:span[0]], ` "`)
			if beside == "" {
				beside = (strings.TrimLeft(text[span[1]:], ` "`) + " ")[:1]
			}
			if last := beside[len(beside)-1]; strings.IndexByte(",;|", last) >= 0 {
				return line, last
			}
			return line, '\t'
		}
	}
	return 0, '\t'
}

// isAddress also admits a misspelt one, so that a slip in the first message is not taken for a title.
func isAddress(word string, afterTime bool) bool {
	slashed := strings.Contains(word, "/")
	if !slashed && !afterTime || !strings.ContainsFunc(word, unicode.IsLetter) || units.IsUnit(word) {
		return false
	}
	if slashed && afterTime || node.Fields(word) != nil {
		return true
	}
	_, near := suggest.Nearest(units.Address(word), node.Addresses())
	return near
}

// splitRows parts a text into cells, with the quoting of CSV (RFC 4180).
func splitRows(text string, separator byte) (rows []row) {
	for line := 1; text != ""; {
		r := row{line: line}
		for ended, comment := false, false; !ended; {
			text = strings.TrimLeft(text, " ")
			cell, length := word{}, 0
			if !comment {
				cell, length = quotedCell(text, separator)
			}
			if length == 0 {
				if length = strings.IndexAny(text, string(separator)+"\n"); length < 0 {
					length = len(text)
				}
				cell = word{text: strings.TrimSpace(text[:length])}
				comment = comment || cell.isComment() || separator == '\t' && strings.Contains(cell.text, "#")
			}
			ended = length == len(text) || text[length] == '\n'
			length = min(length+1, len(text))
			line += strings.Count(text[:length], "\n")
			r.cells, text = append(r.cells, cell), text[length:]
		}
		rows = append(rows, r)
	}
	return rows
}

// quotedCell returns a length of 0 unless the text starts with a cell that is quoted as a whole.
func quotedCell(text string, separator byte) (cell word, length int) {
	if !strings.HasPrefix(text, `"`) {
		return word{}, 0
	}
	endsCell := func(at int) bool {
		rest := strings.TrimLeft(text[at:], " ")
		length = len(text) - len(rest)
		return rest == "" || rest[0] == separator || rest[0] == '\n'
	}
	if quoted, err := strconv.QuotedPrefix(text); separator == '\t' && err == nil && !strings.HasPrefix(text[len(quoted):], `"`) {
		if !endsCell(len(quoted)) {
			return word{}, 0
		}
		inside, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		return word{text: inside, quoted: true}, length
	}
	for i, stray, broken := 1, false, false; i < len(text) && (!stray || !broken); i++ {
		switch {
		case text[i] == '\n':
			broken = true
		case text[i] != '"':
		case strings.HasPrefix(text[i:], `""`) && (!stray || !endsCell(i+2)):
			i++
		case endsCell(i + 1):
			inside := strings.TrimSpace(strings.ReplaceAll(text[1:i], `""`, `"`))
			return word{text: inside, quoted: inside != ""}, length
		default:
			stray = true // as curly quotes become; they do no harm within one line
		}
	}
	return word{}, 0
}

// splitWords parts a cell at white space. It stops at a comment, and says so.
func splitWords(cell word) (words []word, commented bool, err error) {
	for text := cell.text; ; {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		switch {
		case text == "":
			return words, false, nil
		case text[0] == '#' && errorCell.MatchString(text):
			return nil, false, spreadsheetError(strings.Fields(text)[0])
		case text[0] == '#':
			return words, true, nil
		case len(words) == maxWords:
			return nil, false, errTooManyWords
		case text[0] == '"':
			quoted, err := strconv.QuotedPrefix(text)
			if err != nil {
				return nil, false, errors.New(`a quotation is not closed, or has a \ that should be \\`)
			}
			inside, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
			words, text = append(words, word{inside, true, cell.column}), text[len(quoted):]
		default:
			start := len(sharpNote.FindString(text))
			end := start + strings.IndexFunc(text[start:]+" ", func(c rune) bool { return c == '#' || unicode.IsSpace(c) })
			words, text = append(words, word{text: text[:end], column: cell.column}), text[end:]
		}
	}
}

func spreadsheetError(cell string) error {
	return fmt.Errorf("%s is a spreadsheet's error, where a value should be", cell)
}

var errTooManyWords = fmt.Errorf("the line is over the limit of %d words", maxWords)

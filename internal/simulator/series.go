package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	errNoHeading  = errors.New("no line has the heading")
	startOfNumber = regexp.MustCompile(`^[-+]?\.?\d`)
)

func isRemark(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "#") }

// block is one column of the rows below a line of headings.
type block struct {
	words       []string
	first, last float64 // of the first column, which counts steps or time; NaN where it holds no number
}

// underHeading returns the column's cells in the rows below the last line that has its heading. If the
// mean needs more, it goes back to where the table began, as many solvers repeat their headings.
func (r Reading) underHeading(lines []string) ([]string, error) {
	var table block
	end := len(lines)
	for i, line := range slices.Backward(lines) {
		if !strings.Contains(line, r.Heading) {
			continue
		}
		headings := r.headings(line)
		column := slices.Index(headings, r.Heading)
		if column < 0 || slices.Contains(headings, "=") || slices.Contains(headings, ":") { // a line of a log, or of a file's preamble
			continue
		}
		if slices.Contains(headings[column+1:], r.Heading) {
			return nil, fmt.Errorf("two columns have the heading %q; give a column's number instead", r.Heading)
		}
		b, err := r.rowsBelow(lines[i+1:end], column, headings)
		if isEarlier := err == nil && b.last < table.first; len(table.words) > 0 && !isEarlier {
			break
		}
		if err != nil {
			return nil, err
		}
		table.words, table.first, end = append(b.words, table.words...), b.first, i
		if len(table.words) >= r.MeanOfLast {
			break
		}
	}
	if len(table.words) == 0 {
		return nil, fmt.Errorf("%w %q", errNoHeading, r.Heading)
	}
	return table.words, nil
}

func (r Reading) headings(line string) []string { return r.cells(strings.TrimLeft(line, "#% \t")) }

// rowsBelow reads on past a message among the rows, if the first column then goes on rising.
// Otherwise text ends the table, and so do another table's headings.
func (r Reading) rowsBelow(lines []string, column int, headings []string) (b block, err error) {
	width, isInterrupted := len(headings), false
	var remark []string // the words of the last one, if no row has come since
	for _, line := range lines {
		if isRemark(line) {
			remark = r.headings(line)
		}
		cells := r.cells(line)
		if isRemark(line) || strings.TrimSpace(line) == "" || len(cells) == 0 {
			continue
		}
		hasBegun, step := len(b.words) > 0, numberOrNaN(cells[0])
		isRising := hasBegun && step > b.last
		if hasBegun && len(remark) == len(cells) && !slices.ContainsFunc(remark, isNumeric) && (remark[0] == headings[0] || step <= b.first) {
			return b, nil // the remark holds the headings of a table that starts as this one did
		}
		remark = nil
		switch {
		case len(cells) == width && (isNumeric(cells[column]) || hasBegun && isNumeric(cells[0])):
			if isInterrupted && !isRising {
				return b, nil
			}
			if !hasBegun {
				b.first = step
			}
			b.words, b.last, isInterrupted = append(b.words, cells[column]), step, false
		case allNumeric(cells) && !isInterrupted:
			return b, fmt.Errorf("the row %s has %d columns, and there are %d headings", excerpt(line), len(cells), width)
		case isRising && len(cells) > width && allNumeric(cells[:width]) && !isNumeric(cells[width]): // a row with a word after it
			b.words, b.last, isInterrupted = append(b.words, cells[column]), step, false
		case isRising && len(cells) > 1 && startOfNumber.MatchString(cells[1]):
			// A row that is cut short, or whose columns touch, stands as no number: the row before must not pass for it.
			b.words, b.last, isInterrupted = append(b.words, line), step, false
		case hasBegun && len(cells) == width && !strings.Contains(line, ":") && !slices.ContainsFunc(cells, isNumeric): // another table's headings
			return b, nil
		default:
			isInterrupted = hasBegun
		}
	}
	if len(b.words) == 0 {
		return b, fmt.Errorf("no row of numbers stands under the heading %q", r.Heading)
	}
	return b, nil
}

func numberOrNaN(word string) float64 {
	if value, err := parseNumber(word); err == nil {
		return value
	}
	return math.NaN()
}

// series returns the last values of an output, as many as are to be averaged.
func (r Reading) series(lines []string) (words []string, err error) {
	if r.Heading != "" {
		return r.underHeading(lines)
	}
	for end := len(lines); end > 0 && len(words) < r.MeanOfLast; end-- {
		var word string
		if r.Pattern != "" {
			word, end, err = r.lastMatch(lines, end)
			end++
		} else if line := lines[end-1]; isRemark(line) || strings.TrimSpace(line) == "" {
			continue
		} else {
			word, err = r.column(line)
		}
		if errors.Is(err, errNoMatch) && len(words) > 0 {
			break
		} else if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
	slices.Reverse(words)
	return words, nil
}

// fromSeries returns the word of one row, or the mean of the last rows. A word that is no number stands for itself.
func (r Reading) fromSeries(lines []string) (string, error) {
	words, err := r.series(lines)
	if err != nil {
		return "", err
	}
	if r.MeanOfLast == 0 {
		word, ok := pick(words, cmp.Or(r.Line, -1))
		if !ok {
			return "", fmt.Errorf("there is no row %d under the heading %q", r.Line, r.Heading)
		}
		return word, nil
	}
	if len(words) < r.MeanOfLast {
		return "", fmt.Errorf("there are only %d rows, and the mean is to be of the last %d", len(words), r.MeanOfLast)
	}
	sum := 0.0
	for _, word := range words[len(words)-r.MeanOfLast:] {
		value, err := parseNumber(word)
		if err != nil {
			return word, nil //nolint:nilerr // the caller says what is wrong with it
		}
		sum += value
	}
	return strconv.FormatFloat(sum/float64(r.MeanOfLast), 'g', -1, 64), nil
}

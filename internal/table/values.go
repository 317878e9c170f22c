package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var failureWord = regexp.MustCompile(`^(?i)(?:fail(?:ed|ure|s)?|err(?:or)?|crash(?:ed)?|diverged|aborted|time ?out|timed out|invalid|missing|` +
	`(?:not |un|did not )(?:converged?|solved?|run|measured)|no (?:result|data|value|convergence))[.!]?$`)

// isFailure reports whether a cell says in words that a test gave no result.
func isFailure(cell string) bool { return failureWord.MatchString(cell) }

func isGap(cell string) bool {
	return cell == "" || isDashes(cell) || isMissing(cell) || isFailure(cell)
}

// Results is like NumbersWithGaps, for a column of measured or computed results. It also gives
// NaN where a column named status says that the row failed, and for a stand-in such as −999 or 1e30.
func (t *Table) Results(column int) ([]float64, error) {
	values, err := t.NumbersWithGaps(column)
	if err != nil {
		return nil, err
	}
	if status, err := t.Find("status"); err == nil {
		for row := range values {
			if isFailure(t.Text(row, status)) {
				values[row] = math.NaN()
			}
		}
	}
	for _, row := range StandIns(values) {
		values[row] = math.NaN()
	}
	return values, nil
}

// StandIns returns the places of the values that only mark a failure, as −999 or 1e30 do among small numbers.
func StandIns(values []float64) (rows []int) {
	ordinary := 0.0 // the largest size among the values that cannot be stand-ins
	for _, v := range values {
		if !math.IsNaN(v) && standInRatio(v) == 0 {
			ordinary = max(ordinary, math.Abs(v))
		}
	}
	for row, v := range values {
		if ratio := standInRatio(v); ratio > 0 && ordinary > 0 && math.Abs(v) > ratio*ordinary {
			rows = append(rows, row)
		}
	}
	return rows
}

// standInRatio is by how many times a value must dwarf the rest of its column to be
// taken for a solver's mark of failure. It is 0 for one that does not look like such a mark.
func standInRatio(v float64) float64 {
	const huge, ofNines, ofHuge = 1e20, 3, 1e10
	switch size := math.Abs(v); {
	case size >= huge:
		return ofHuge
	case size >= 999 && strings.Trim(strconv.FormatFloat(size, 'f', -1, 64), "9.") == "":
		return ofNines
	}
	return 0
}

// HoldsText reports whether a column has words, and next to no numbers.
func (t *Table) HoldsText(column int) bool {
	c := t.Columns[column]
	return !c.Numeric && slices.ContainsFunc(t.rows, func(r record) bool { return !isGap(r.cell(c.index)) && !isNumber(r.cell(c.index)) })
}

// Labels returns a column's distinct texts in order of appearance, and each row's index
// among them, which is NaN for an empty cell. "Steel" is "steel", but "A" is not "a".
func (t *Table) Labels(column int) (labels []string, indices []float64) {
	const longestSymbol = 2
	known := map[string]int{}
	for row := range t.rows {
		label := t.label(row, column)
		if label == "" {
			indices = append(indices, math.NaN())
			continue
		}
		key := norm.NFKC.String(label)
		if utf8.RuneCountInString(label) > longestSymbol {
			key = strings.ToLower(strings.TrimSuffix(key, "."))
		}
		if _, ok := known[key]; !ok {
			known[key], labels = len(labels), append(labels, label)
		}
		indices = append(indices, float64(known[key]))
	}
	return labels, indices
}

// label is a cell's text on one line. A whole number is spelt plainly, since a spreadsheet may have made 7075 into "7,075.0".
func (t *Table) label(row, column int) string {
	c, text := t.Columns[column], strings.Join(strings.Fields(t.Text(row, column)), " ")
	if v, err := c.decimal.resolve(c.reading(t.rows[row])); err == nil && v == math.Trunc(v) && strings.ContainsAny(text, ".,' ") {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return norm.NFC.String(text)
}

// Lookalikes returns two labels that differ only in accents or punctuation, if there are any.
func Lookalikes(labels []string) (a, b string, ok bool) {
	const shortestWord = 3
	seen := map[string]string{}
	for _, label := range labels {
		bare := strings.Map(func(r rune) rune {
			if r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
				return -1
			}
			return unicode.ToLower(r)
		}, label)
		if other, ok := seen[bare]; ok && len(bare) >= shortestWord {
			return other, label, true
		}
		seen[bare] = label
	}
	return "", "", false
}

// NameRows spells some rows as an editor numbers them: "row 7", or "rows 7, 9".
func (t *Table) NameRows(rows []int) string {
	records := make([]record, len(rows))
	for i, row := range rows {
		records[i] = t.rows[row]
	}
	return nameRecords(records)
}

func nameRecords(records []record) string {
	const listed = 5
	var lines []string
	for _, r := range records[:min(listed, len(records))] {
		lines = append(lines, strconv.Itoa(r.line))
	}
	switch list := strings.Join(lines, ", "); {
	case len(records) == 1:
		return "row " + list
	case len(records) > listed:
		return fmt.Sprintf("rows %s and %d more", list, len(records)-listed)
	default:
		return "rows " + list
	}
}

// Complete parts the rows into those that have a value in all the given columns, and the others.
func Complete(columns ...[]float64) (complete, others []int) {
	for row := range columns[0] {
		if slices.ContainsFunc(columns, func(values []float64) bool { return math.IsNaN(values[row]) }) {
			others = append(others, row)
		} else {
			complete = append(complete, row)
		}
	}
	return complete, others
}

// Compact keeps only the labels that the given rows use, and numbers those rows' indices anew.
func Compact(labels []string, indices []float64, rows []int) (used []string) {
	renumbered := map[float64]int{}
	for _, row := range rows {
		old := indices[row]
		if _, ok := renumbered[old]; !ok {
			renumbered[old], used = len(used), append(used, labels[int(old)])
		}
		indices[row] = float64(renumbered[old])
	}
	return used
}

package simulator

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	quotedCell = regexp.MustCompile(`"[^"]*"`)
	// otherSeparator matches where a semicolon or a tab ends or starts a number, as in the CSV of most of Europe.
	otherSeparator = regexp.MustCompile(`\d(;).|(;) *[-+]?\d|\d(\t)[-+]?\d`)
	// numberCell is a number with a decimal point or comma.
	numberCell = regexp.MustCompile(`^\s*[-+]?[\d.]+(,\d+)?([eEdD][-+]?\d+)?\s*$`)
)

// withSeparator gives a .csv file that has no separator the one of its last line of cells.
// Were that taken for a comma, a part of a number with a decimal comma could pass for a column.
func (r Reading) withSeparator(lines []string) Reading {
	if r.Separator == "" && strings.EqualFold(filepath.Ext(r.File), ".csv") {
		r.Separator = ","
		for _, line := range slices.Backward(lines) {
			if line = quotedCell.ReplaceAllString(line, ""); strings.ContainsAny(line, ",;\t") && !isRemark(line) {
				r.Separator = separatorOf(line)
				break
			}
		}
	}
	r.Separator = strings.Trim(r.Separator, " ")
	return r
}

// separatorOf takes a semicolon or a tab only if no less of the line is then numbers, as it may be part of a cell's text.
func separatorOf(line string) string {
	inNumbers := func(separator string) (length int) {
		for cell := range strings.SplitSeq(line, separator) {
			if numberCell.MatchString(cell) {
				length += len(cell)
			}
		}
		return length
	}
	if match := otherSeparator.FindStringSubmatch(line); match != nil && inNumbers(cmp.Or(match[1:]...)) >= inNumbers(",") {
		return cmp.Or(match[1:]...)
	}
	return ","
}

// split cuts a line at blanks, or at each separator that is not between quotes.
func (r Reading) split(line string) (words []string) {
	if r.Separator == "" {
		return strings.Fields(line)
	}
	for word := range strings.SplitSeq(line, r.Separator) {
		if last := len(words) - 1; last >= 0 && isOpenQuote(words[last]) {
			words[last] += r.Separator + word
		} else {
			words = append(words, word)
		}
	}
	return words
}

func isOpenQuote(word string) bool {
	return strings.HasPrefix(strings.TrimSpace(word), `"`) && strings.Count(word, `"`)%2 == 1
}

// column returns the word that Column counts to.
func (r Reading) column(line string) (string, error) {
	column := cmp.Or(r.Column, 1)
	word, ok := pick(r.split(line), column)
	if !ok {
		return "", fmt.Errorf("%s has no column %d", excerpt(line), column)
	}
	word = bare(word)
	// Problem files of the first release counted the separators between quotes too.
	if other, _ := pick(strings.Split(line, r.Separator), column); r.Separator != "" && isNumeric(bare(other)) && isNumeric(word) && bare(other) != word {
		r.cautions.add(r.Output, "The output %s is read as %s from %s, since a separator between quotes starts no column. If you counted it, and mean %s, "+
			"correct the column. To be rid of this warning, give a heading, or count from the line's other end.", r.Output, word, excerpt(line), bare(other))
	}
	return word, nil
}

func bare(word string) string {
	return strings.TrimRight(strings.TrimLeft(word, " \t\"(["), " \t\")],;")
}

// cells returns a row or its headings, without the brackets that OpenFOAM puts around vectors.
func (r Reading) cells(line string) (cells []string) {
	for _, word := range r.split(line) {
		word = strings.TrimLeft(strings.Trim(word, " \t\""), "(")
		for strings.HasSuffix(word, ")") && strings.Count(word, ")") > strings.Count(word, "(") {
			word = word[:len(word)-1]
		}
		if word != "" || r.Separator != "" {
			cells = append(cells, word)
		}
	}
	return cells
}

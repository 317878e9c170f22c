package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// reading holds what a cell means with a decimal point and with a decimal
// comma. Either is NaN where the cell is not a number under that mark.
type reading struct{ point, comma float64 }

func (s reading) isNumber() bool { return !math.IsNaN(s.point) || !math.IsNaN(s.comma) }

// proves returns the only decimal mark that fits the cell, or 0.
func (s reading) proves() byte {
	switch point, comma := !math.IsNaN(s.point), !math.IsNaN(s.comma); {
	case point && !comma:
		return '.'
	case comma && !point:
		return ','
	}
	return 0
}

// isAmbiguous is true of 1,234 and 1.234.
func (s reading) isAmbiguous() bool { return s.point < s.comma || s.point > s.comma }

// either serves before a column's decimal mark is settled.
func (s reading) either() float64 {
	if math.IsNaN(s.point) {
		return s.comma
	}
	return s.point
}

func (s reading) under(mark byte) float64 {
	if mark == ',' {
		return s.comma
	}
	return s.point
}

var (
	// Fortran drops the exponent's letter when it needs three digits.
	bareExponent = regexp.MustCompile(`^([-+]?\d*\.\d{3,})([-+][123]\d\d)$`)
	groupedDigit = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(?:(?:,\d\d)*(?:,\d{3})+)|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+)$`)
	ungroup      = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
)

func spell(cell string) reading {
	if strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII || r == 'd' || r == 'D' }) {
		cell = strings.Map(plainRune, width.Narrow.String(cell))
	}
	if cell == "" || strings.Trim(cell, "0123456789+-.,eE '") != "" {
		return reading{math.NaN(), math.NaN()}
	}
	if strings.LastIndexAny(cell, "+-") == len(cell)-4 {
		cell = bareExponent.ReplaceAllString(cell, "${1}e$2")
	}
	return reading{parse(cell, ".", ","), parse(cell, ",", ".")}
}

func plainRune(r rune) rune {
	switch {
	case r == '−', r == '–', r == '‐', r == '‑', r == '‒':
		return '-'
	case r == '’':
		return '\''
	case r == 'd', r == 'D':
		return 'e'
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

// parse reads a number with the given decimal mark. The other mark may only group thousands.
func parse(cell, mark, other string) float64 {
	whole, fraction, hasMark := strings.Cut(cell, mark)
	if strings.ContainsAny(whole, other+" '") {
		if !mayBeGrouped(whole) || !groupedDigit.MatchString(whole) {
			return math.NaN()
		}
		if cell = ungroup.Replace(whole); hasMark {
			cell += "." + fraction
		}
	} else if hasMark && mark != "." {
		cell = whole + "." + fraction
	}
	v, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// mayBeGrouped spares most cells the regular expression.
func mayBeGrouped(whole string) bool { return strings.LastIndexAny(whole, ".,' ") == len(whole)-4 }

func isNumber(cell string) bool { return spell(cell).isNumber() }

// isMissing reports whether a cell stands where a number could not be had.
func isMissing(cell string) bool {
	switch strings.ToLower(strings.TrimLeft(cell, "+-")) {
	case "nan", "inf", "infinity", "na", "n/a", "n.a.", "null", "none", "?",
		"#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!":
		return true
	}
	return false
}

func isDashes(cell string) bool { return cell != "" && strings.Trim(cell, "-–—=_:+") == "" }

// reading reads the column's cell in a row. The column's own unit may follow the number.
func (c Column) reading(r record) reading {
	cell := r.cell(c.index)
	if c.index < len(r.stored) && r.stored[c.index] {
		v := spell(cell).point
		return reading{v, v}
	}
	s := spell(cell)
	if !s.isNumber() && c.Unit != "" && !strings.ContainsAny(c.Unit[:1], "-0123456789") {
		return spell(trim(strings.TrimSuffix(cell, c.Unit)))
	}
	return s
}

// decimalRule is a column's decimal mark, or 0 if nothing settles it.
type decimalRule struct {
	mark   byte
	reason string // why it is that mark
}

var markNames = map[byte]string{'.': "point", ',': "comma"}

func (d decimalRule) resolve(s reading) (float64, error) {
	switch v := s.under(d.mark); {
	case !s.isNumber():
		return 0, errors.New("is not a number")
	case d.mark == 0 && s.isAmbiguous():
		return 0, fmt.Errorf("is %v with a decimal point, but %v with a decimal comma: choose the decimal mark", s.point, s.comma)
	case math.IsNaN(v):
		return 0, fmt.Errorf("has a decimal %s, but %s: use one mark throughout", markNames[s.proves()], d.reason)
	default:
		return v, nil
	}
}

// settleDecimals gives each column its decimal mark: the one chosen, or the one
// that its cells prove, or the one that all other columns prove, or the custom
// of the format.
func (t *Table) settleDecimals(separator byte, chosen string) {
	proven := map[byte]bool{}
	doubts := make([][]reading, len(t.Columns))
	for k := range t.Columns {
		c := &t.Columns[k]
		if chosen != "" {
			c.decimal = decimalRule{chosen[0], "a decimal " + markNames[chosen[0]] + " was chosen"}
			continue
		}
		if c.decimal, doubts[k] = t.evidence(*c); c.Numeric {
			proven[c.decimal.mark] = true
		}
	}
	if proven[','] {
		t.note("Numbers have a decimal comma.")
	}
	for k, doubt := range doubts {
		c := &t.Columns[k]
		if c.decimal.mark != 0 || len(doubt) == 0 {
			continue
		}
		c.decimal.mark = likelyMark(doubt, proven, separator)
		usual := c.decimal.mark == '.' && !hasComma(doubt[0]) || c.decimal.mark == ',' && hasComma(doubt[0]) && proven[',']
		if c.decimal.mark != 0 && c.Numeric && !usual {
			t.note("%s is read with a decimal %s, so that it holds values such as %v.",
				quote(c.Heading), markNames[c.decimal.mark], doubt[0].under(c.decimal.mark))
			t.doubtLastNote()
		}
	}
}

// evidence returns the rule that the first telling cell of a column proves, or else its ambiguous cells.
func (t *Table) evidence(c Column) (rule decimalRule, doubts []reading) {
	for _, r := range t.rows {
		s := c.reading(r)
		if mark := s.proves(); mark != 0 {
			return decimalRule{mark, fmt.Sprintf("row %d has a decimal %s", r.line, markNames[mark])}, nil
		}
		if s.isAmbiguous() {
			doubts = append(doubts, s)
		}
	}
	return decimalRule{}, doubts
}

// hasComma tells 1,234 from 1.234.
func hasComma(ambiguous reading) bool { return math.Abs(ambiguous.point) > math.Abs(ambiguous.comma) }

func likelyMark(doubts []reading, proven map[byte]bool, separator byte) byte {
	commas := hasComma(doubts[0])
	for _, s := range doubts {
		if hasComma(s) != commas {
			return 0
		}
	}
	switch {
	case proven['.'] && proven[',']:
		return 0
	case proven['.']:
		return '.'
	case proven[','], separator == ';' && commas:
		return ','
	case separator != ';' && !commas:
		return '.'
	}
	return 0
}

package fromtable

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/table"
)

// Guess is what a column seems to be for, and why where that is not plain.
type Guess struct {
	Role   Role   `json:"role"`
	Kind   Kind   `json:"kind"` // of its variable, should it be an input
	Reason string `json:"reason"`
}

// Knowing corrects the guess at a column that has the name of one of a problem's labelled variables.
func (g Guess) Knowing(model *problem.Model, column string) Guess {
	if g.Role == Ignore && slices.ContainsFunc(model.Variables, func(v solve.Variable) bool { return v.IsLabelled() && v.Name == column }) {
		return Guess{Role: Input, Kind: Labels, Reason: "It is a variable of the problem."}
	}
	return g
}

var (
	bookkeeping = regexp.MustCompile(`^(?i)(?:%?eval_id|(?:(?:run|test|case|trial|sample|design|row)[ _-]?)?(?:id|no\.?|nr\.?|number|#|index)|` +
		`row|run|(?:std|run) ?order|unnamed: ?\d+|feasible|status|date|remarks?|notes?|comments?)$`)
	desirable = regexp.MustCompile(`(?i)(?:^|[^a-z])(?:efficiency|yield|strength|stiffness|profit|lift|thrust|payload|conversion|purity)(?:$|[^a-z])`)
)

// mostLabels is the most that a column of text may have, and still be guessed to be an input.
const mostLabels = 30

// profile is what a column holds.
type profile struct {
	table.Column
	isText bool
	values []float64 // of each row: its number or the index of its text, or NaN
	given  []float64 // those that are not NaN
	levels int       // how many of them differ
}

func profiles(t *table.Table) []profile {
	all := make([]profile, len(t.Columns))
	for k, c := range t.Columns {
		values, err := t.NumbersWithGaps(k)
		p := profile{Column: c, isText: t.HoldsText(k), values: values}
		if p.isText || err != nil { // a faulty number is pointed at when the column is used
			_, p.values = t.Labels(k)
		}
		p.given = slices.DeleteFunc(slices.Clone(p.values), math.IsNaN)
		p.levels = len(slices.Compact(slices.Sorted(slices.Values(p.given))))
		if err != nil && !p.isText {
			p.given = nil
		}
		all[k] = p
	}
	return all
}

func (p profile) isWhole() bool {
	hasFraction := func(v float64) bool { return v != math.Trunc(v) || math.Abs(v) > solve.LargestInteger }
	return !p.isText && len(p.given) > 0 && !slices.ContainsFunc(p.given, hasFraction)
}

// kind takes whole numbers for a count, unless they have a unit: a speed of 12 kn can as well be 12.3.
func (p profile) kind() Kind {
	switch {
	case p.isText:
		return Labels
	case p.isWhole() && !table.IsUnit(p.Unit):
		return Integer
	default:
		return Real
	}
}

// isIndex reports whether a column seems only to number the rows: from the start, in any
// order, or else upwards with the gaps that deleted rows leave.
func (p profile) isIndex() bool {
	const fewestShuffled, fewestWithGaps, widestWithGaps = 6, 8, 1.5
	count := len(p.values)
	if !p.isWhole() || p.levels != count || p.Unit != "" {
		return false
	}
	first, isRising := floats.Min(p.given), slices.IsSorted(p.given)
	span := floats.Max(p.given) - first + 1
	fromStart := (first == 0 || first == 1) && span == float64(count)
	return fromStart && (isRising || count >= fewestShuffled) || isRising && count >= fewestWithGaps && span <= widestWithGaps*float64(count)
}

// Guesses marks each column of a table as a first-time user most likely would.
func Guesses(t *table.Table) []Guess {
	columns := profiles(t)
	guesses := make([]Guess, len(columns))
	var usable []int
	for k, p := range columns {
		guesses[k] = Guess{Role: Ignore, Kind: p.kind(), Reason: whyIgnored(p, slices.ContainsFunc(columns[k:], isMeasured))}
		if guesses[k].Reason == "" {
			usable = append(usable, k)
		}
	}
	for _, k := range slices.Clone(usable) {
		const inputAndOutput = 2
		if columns[k].isIndex() && len(usable) > inputAndOutput && k != usable[len(usable)-1] {
			guesses[k].Reason, usable = "It only numbers the rows.", slices.DeleteFunc(usable, func(other int) bool { return other == k })
		}
	}
	count := countInputs(columns, usable)
	shares := mixtures(columns, usable[:max(0, len(usable)-1)])
	for _, m := range shares {
		if m.columns[0] < usable[count] { // the last share follows from the others, and is still no output
			count = max(count, slices.Index(usable, slices.Max(m.columns))+1)
		}
	}
	inputs := usable[:count]
	for _, k := range usable[len(inputs):] {
		guesses[k].Role = Minimize
		if desirable.MatchString(columns[k].Name) {
			guesses[k].Role = Maximize
		}
	}
	explainInputs(guesses, columns, inputs)
	return guesses
}

func isMeasured(p profile) bool { return !p.isText && p.levels > 0 && !bookkeeping.MatchString(p.Name) }

func whyIgnored(p profile, hasNumbersAfter bool) string {
	switch count := len(p.values); {
	case p.levels == 0:
		return "It is empty."
	case bookkeeping.MatchString(p.Name):
		return "It is bookkeeping."
	case p.levels == 1 && len(p.given) > 1:
		return "It never varies."
	case !p.isText:
		return ""
	case !hasNumbersAfter || len(p.given) < count/2:
		return "It holds remarks."
	case p.levels == count || p.levels > mostLabels:
		return "It names the rows."
	}
	return ""
}

// countInputs takes the last usable column for the only output. In a planned series,
// where the first columns take a few levels and tell all the rows apart, the outputs
// begin at the next column that has a new value in most rows, or gaps.
func countInputs(columns []profile, usable []int) int {
	const mostOutputs, fewLevels, mostRows = 6, 4, 0.75
	var designs []int // the same number for rows that agree in the columns so far
	distinct, mostLevels := 0, 0
	for i, k := range usable {
		p, count := columns[k], len(columns[k].values)
		isVaried := p.levels > mostLevels && float64(p.levels) >= mostRows*float64(len(p.given))
		isText := func(k int) bool { return columns[k].isText }
		if distinct == count && (isVaried || len(p.given) < count) && len(usable)-i <= mostOutputs && !slices.ContainsFunc(usable[i:], isText) {
			return i
		}
		if p.levels == count || p.levels > max(fewLevels, count/2) {
			break
		}
		designs, distinct = refine(designs, p.values)
		mostLevels = max(mostLevels, p.levels)
	}
	return max(0, len(usable)-1)
}

// refine parts rows that agreed so far by one more column, and counts the parts.
func refine(designs []int, values []float64) (finer []int, count int) {
	type key struct {
		design int
		value  uint64
	}
	if designs == nil {
		designs = make([]int, len(values))
	}
	numbers := map[key]int{}
	for row, v := range values {
		k := key{designs[row], math.Float64bits(v)}
		if _, ok := numbers[k]; !ok {
			numbers[k] = len(numbers)
		}
		finer = append(finer, numbers[k])
	}
	return finer, len(numbers)
}

func explainInputs(guesses []Guess, columns []profile, inputs []int) {
	for _, k := range inputs {
		guesses[k].Role = Input
	}
	for _, m := range mixtures(columns, inputs) {
		for _, k := range m.columns {
			guesses[k].Reason = "One of the shares that add up to " + m.spellTotal() + "."
			if m.isOfWhole() {
				guesses[k].Kind = Real
			}
		}
	}
	for _, k := range inputs {
		if columns[k].isWhole() && guesses[k].Kind == Real {
			guesses[k].Reason = cmp.Or(guesses[k].Reason, "Its numbers are whole, but it has a unit.")
		}
	}
}

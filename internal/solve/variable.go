package solve

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Variable is something that the designer may choose: a range, a list of numbers,
// or one of some labels. It maps its values to and from the unit interval, where
// methods search, and spells them for people and programs.
//
// A design holds every value as a number. That of a label is its index.
type Variable struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
	// Min and Max are values that it can take. Min == Max fixes it.
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
	Integer bool    `json:"integer"` // every value is a whole number

	// At most one of these four is set.

	Log    bool      `json:"log,omitempty"`    // equal ratios get equal shares of the unit interval
	Step   float64   `json:"step,omitempty"`   // counted from Min
	Values []float64 `json:"values,omitempty"` // ascending; see Listed
	Labels []string  `json:"labels,omitempty"` // their order means nothing; see Labelled

	Baseline *float64 `json:"baseline"` // the existing design's value, which the variable need not allow
}

// Listed returns a variable that takes one of some distinct numbers.
func Listed(values ...float64) Variable {
	values = slices.Sorted(slices.Values(values))
	hasFraction := slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) || math.Abs(x) > LargestInteger })
	return Variable{Min: values[0], Max: values[len(values)-1], Integer: !hasFraction, Values: values}
}

// Labelled returns a variable that takes one of some distinct labels.
func Labelled(labels ...string) Variable {
	return Variable{Max: float64(len(labels) - 1), Integer: true, Labels: labels}
}

// LargestInteger bounds integer variables. Not far beyond it, floats skip whole numbers.
const LargestInteger = 1e15

// stepSlack is the share of a step by which rounding may have moved a value.
const stepSlack = 1e-9

// IsFixed reports whether the variable has only one value.
func (v Variable) IsFixed() bool { return v.Min == v.Max }

// IsLabelled reports whether the values are labels, so that no one lies between two others.
func (v Variable) IsLabelled() bool { return v.Labels != nil }

// Levels returns how many values the variable can take, or 0 if it is continuous.
func (v Variable) Levels() float64 {
	switch {
	case v.Values != nil:
		return float64(len(v.Values))
	case v.Step > 0:
		steps := (v.Max - v.Min) / v.Step
		if nearest := math.Round(steps); v.Level(nearest) <= v.Max+stepSlack*v.Step {
			return nearest + 1
		}
		return math.Floor(steps) + 1
	case v.Integer:
		return v.Max - v.Min + 1
	}
	return 0
}

// Level returns a discrete variable's i-th value, from 0.
func (v Variable) Level(i float64) float64 {
	switch {
	case v.Values != nil:
		return v.Values[int(i)]
	case v.Step > 0:
		return decimalSum(v.Min, i, v.Step)
	}
	return v.Min + i
}

// decimalSum returns start + count·step as decimal arithmetic gives it, so that
// three steps of 0.1 are 0.3. It counts in the last decimal place of the two.
func decimalSum(start, count, step float64) float64 {
	const largestExactPower = 1e22
	for scale := 1.0; scale <= largestExactPower; scale *= 10 {
		a, b := math.Round(start*scale), math.Round(step*scale)
		if math.Abs(a)+math.Abs(count*b) > LargestInteger {
			break
		}
		if a/scale == start && b/scale == step {
			return (a + count*b) / scale
		}
	}
	return start + float64(count*step) // the conversion forbids a fused multiply-add, which only some processors have
}

// rank undoes Level. It is fractional between two values, and goes on beyond the ends.
func (v Variable) rank(x float64) float64 {
	switch {
	case len(v.Values) > 1:
		above, _ := slices.BinarySearch(v.Values, x)
		above = min(max(above, 1), len(v.Values)-1)
		return float64(above) - (v.Values[above]-x)/(v.Values[above]-v.Values[above-1])
	case v.Step > 0:
		return (x - v.Min) / v.Step
	}
	return x - v.Min
}

// logEnds returns the logarithms at the ends of the unit interval. A whole number owns all that rounds to it.
func (v Variable) logEnds() (low, high float64) {
	if v.Integer {
		return math.Log(v.Min - 0.5), math.Log(v.Max + 0.5)
	}
	return math.Log(v.Min), math.Log(v.Max)
}

// At returns the value at a place in the unit interval, to which it clips. Each value
// of a discrete variable owns an equal share, unless the scale is logarithmic.
func (v Variable) At(u float64) float64 {
	switch {
	case !(u > 0): // NaN too
		return v.Min
	case u >= 1:
		return v.Max
	case v.Log:
		low, high := v.logEnds()
		return v.Nearest(math.Exp(low + u*(high-low)))
	}
	if levels := v.Levels(); levels > 0 {
		return v.Level(min(levels-1, math.Floor(u*levels)))
	}
	return span{v.Min, v.Max}.at(u)
}

// Place undoes At for a variable that is not fixed. A discrete value lies in the middle
// of its share, and a value beyond the bounds lies outside the unit interval.
func (v Variable) Place(x float64) float64 {
	if v.Log {
		low, high := v.logEnds()
		return (math.Log(max(x, math.SmallestNonzeroFloat64)) - low) / (high - low)
	}
	if levels := v.Levels(); levels > 0 {
		return (v.rank(x) + 0.5) / levels
	}
	return span{v.Min, v.Max}.place(x)
}

// span is a continuous range on a linear scale.
type span struct{ low, high float64 }

func (s span) at(u float64) float64 {
	switch {
	case !(u > 0): // NaN too
		return s.low
	case u >= 1:
		return s.high
	}
	return min(s.high, s.low+u*(s.high-s.low))
}

func (s span) place(x float64) float64 { return (x - s.low) / (s.high - s.low) }

// Nearest returns the value closest to x that the variable can take.
func (v Variable) Nearest(x float64) float64 {
	if !(x > v.Min) { // NaN too
		return v.Min
	}
	x = min(x, v.Max)
	if levels := v.Levels(); levels > 0 {
		return v.Level(min(levels-1, math.Round(v.rank(x))))
	}
	return x
}

// Allows reports whether the variable can take a value.
func (v Variable) Allows(x float64) bool { return v.Nearest(x) == x }

// Tidy returns the listed or stepped value from which x differs only by rounding, or else x.
func (v Variable) Tidy(x float64) float64 {
	if nearest := v.Nearest(x); (v.Step > 0 || len(v.Values) > 1) && math.Abs(v.rank(x)-v.rank(nearest)) <= stepSlack {
		return nearest
	}
	return x
}

// Spell writes a label, or the shortest text that reads back as exactly the same
// number, with an exponent only for the very small and the very large.
func (v Variable) Spell(x float64) string {
	switch size := math.Abs(x); {
	case v.IsLabelled() && v.Allows(x):
		return v.Labels[int(x)]
	case x == 0:
		return "0" // −0 too
	case size < 1e-4 || size >= LargestInteger:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Parse undoes Spell. A number need not be one that the variable allows. A label's
// letter case, and how its accents are encoded, only count where they tell labels apart.
func (v Variable) Parse(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if !v.IsLabelled() {
		x, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
		if err != nil || NotFinite(x) {
			return 0, fmt.Errorf("%q is not a finite number", text)
		}
		return v.Tidy(x), nil
	}
	if i := slices.Index(v.Labels, text); i >= 0 {
		return float64(i), nil
	}
	isAlike := func(label string) bool { return strings.EqualFold(norm.NFC.String(label), norm.NFC.String(text)) }
	if i := slices.IndexFunc(v.Labels, isAlike); i >= 0 && !slices.ContainsFunc(v.Labels[i+1:], isAlike) {
		return float64(i), nil
	}
	return 0, fmt.Errorf("%q is not %s", text, v.Domain())
}

// Domain says in words which values the variable takes, such as "from 4 to 12 in steps of 0.5".
func (v Variable) Domain() string {
	const shown = 12
	ends := fmt.Sprintf("from %s to %s", v.Spell(v.Min), v.Spell(v.Max))
	switch {
	case v.IsFixed():
		return v.Spell(v.Min)
	case v.Values != nil || v.IsLabelled():
		var items []string
		for i := range min(shown, int(v.Levels())) {
			items = append(items, v.Spell(v.Level(float64(i))))
		}
		if more := int(v.Levels()) - shown; more > 0 {
			return fmt.Sprintf("one of %s and %d more", strings.Join(items, ", "), more)
		}
		return "one of " + strings.Join(items, ", ")
	case v.Step > 0:
		return ends + " in steps of " + v.Spell(v.Step)
	case v.Integer:
		return "a whole number " + ends
	}
	return ends
}

package ledger

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// Differences between two values of a variable, as shares of its range.
const (
	lastBits   = 1e-9 // they are one value
	negligible = 2e-3 // with the same id, they are one design however they are written
	noticeable = 1e-2 // rounding may have made it another design
)

// identify returns the design that a result is of, with every digit.
func (t *telling) identify(r Result) ([]float64, error) {
	if r.ID == 0 {
		return t.ownDesign(r)
	}
	x := t.designOf(r.ID)
	if x == nil {
		return nil, fmt.Errorf("no design %d has been handed out. A design of your own has no id", r.ID)
	}
	isWarned := false
	for i, given := range r.Variables {
		v := t.model.Variables[i]
		switch {
		case math.IsNaN(given):
		case !isRounded(v, given, x[i]):
			advice := "If you changed the design, or it is of another run, leave out its id: it then counts as your own"
			if design := t.byID[r.ID]; design != nil && design.Step == OwnStep {
				advice = "If you mistyped it, give it back and add the right one, with no id"
			}
			return nil, fmt.Errorf("design %d has %s = %s, not %s. %s", r.ID, v.Name, v.Spell(x[i]), v.Spell(given), advice)
		case distance(v, given, x[i]) > noticeable && !isWarned && r.HasOutputs():
			isWarned = true
			t.warn("Design %d has %s = %.6g, which your table rounds to %s. The result is taken to be that of the exact design.", r.ID, v.Name, x[i], v.Spell(given))
		}
	}
	return x, nil
}

// designOf also knows the designs that were given back, whose results may come after all.
func (l *Ledger) designOf(id int) []float64 {
	if design := l.byID[id]; design != nil {
		return design.X
	}
	if a := l.givenBack(func(a store.Amendment) bool { return a.Design == id }); a != nil {
		return a.X
	}
	return nil
}

func (t *telling) ownDesign(r Result) ([]float64, error) {
	if r.Variables == nil {
		return nil, errors.New("give the design's id or, for one of your own, its variables")
	}
	x := slices.Clone(r.Variables)
	for i, v := range t.model.Variables {
		switch {
		case math.IsNaN(x[i]) && v.IsFixed():
			x[i] = v.Min
		case math.IsNaN(x[i]):
			return nil, fmt.Errorf("a design without an id is one of your own, and needs every variable; %s has no value", v.Name)
		case distance(v, x[i], v.Nearest(x[i])) <= lastBits:
			x[i] = v.Nearest(x[i])
		}
		x[i] += 0 // or −0 would be a design apart from 0
	}
	if known := t.knownAs(x); known != nil {
		return known, nil
	}
	for i, v := range t.model.Variables {
		if v.Allows(x[i]) {
			continue
		}
		cause := fmt.Sprintf("%s must be %s, not %s", v.Name, v.Domain(), v.Spell(x[i]))
		if x[i] < v.Min || x[i] > v.Max {
			cause += ". For such a design, widen the bounds in a new run that starts from this one"
		}
		return nil, errors.New(cause)
	}
	for _, pending := range t.Pending() {
		if t.allVariables(x, pending.X, func(v solve.Variable, a, b float64) bool {
			return distance(v, a, b) <= noticeable && isRounded(v, a, b)
		}) {
			t.warn("Your own design %d looks like design %d, rounded. That one stays pending: tell it by its id, or give it back.", t.lastID+1, pending.Number)
		}
	}
	return x, nil
}

// knownAs returns the design with an id from which x differs at most in the last bits, or nil.
func (l *Ledger) knownAs(x []float64) []float64 {
	if design := l.Trial(x); design != nil && design.Number > 0 {
		return x
	}
	for _, design := range l.byID {
		if l.allVariables(x, design.X, func(v solve.Variable, a, b float64) bool { return distance(v, a, b) <= lastBits }) {
			return design.X
		}
	}
	return nil
}

func (l *Ledger) allVariables(x, y []float64, holds func(v solve.Variable, a, b float64) bool) bool {
	for i := range x {
		if !holds(l.model.Variables[i], x[i], y[i]) {
			return false
		}
	}
	return true
}

// distance is a share of the variable's range. Two labels are infinitely far apart.
func distance(v solve.Variable, a, b float64) float64 {
	switch {
	case a == b:
		return 0
	case v.IsLabelled():
		return math.Inf(1)
	case v.IsFixed():
		return math.Abs(a-b) / max(math.Abs(a), math.Abs(b))
	}
	return math.Abs(v.Place(a) - v.Place(b))
}

// isRounded reports whether rounding or cutting off digits can have made the given value of the exact one.
func isRounded(v solve.Variable, given, exact float64) bool {
	const slack = 1e-9 // 0.3 − 0.2 is less than 0.1
	return distance(v, given, exact) <= negligible || !v.IsLabelled() && math.Abs(given-exact) < lastDigit(given)*(1-slack)
}

// lastDigit returns the worth of a number's last digit: 0.1 for 61.5, and 100 for 1200. In 60 it is
// 1, since a person is more likely to have chosen 60 than a spreadsheet to have kept one digit.
func lastDigit(x float64) float64 {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(power) // FormatFloat wrote it
	decimals := max(0, len(mantissa)-len("0."))
	if exponent > 0 {
		decimals = max(1, decimals)
	}
	return math.Pow10(exponent - decimals)
}

package decide

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/pareto"
)

// noticeable is the least gain that is worth a word, as a share of an objective's range on the front.
const noticeable = 0.005

// Rate is the local price of improving one objective.
type Rate struct {
	Objective int `json:"objective"`
	// Changes holds the change in each objective, in the user's units and signs, for one
	// unit of improvement in this one. It is nil if there is no rate, and the sentence then says why.
	Changes []float64 `json:"changes"`
	// Alternatives are further such changes, in which another objective pays.
	Alternatives [][]float64 `json:"alternatives,omitempty"`
	Step         float64     `json:"step,omitempty"` // the improvement that the sentence quotes
	Sentence     string      `json:"sentence"`
}

// Rivals tells of the other designs what their objectives cannot. Both methods take an index.
type Rivals interface {
	// Title names one, as in "design 17".
	Title(index int) string
	// Leap names a variable with few values, such as the material, in which
	// one differs from the design in hand, or is empty. No design lies between such two.
	Leap(index int) string
}

// Rates returns the exchange rates at a design, one for each objective that varies on the
// front. They come from a local fit. Where that means nothing, the sentence gives
// the reason and a real design to compare with.
func (s *Set) Rates(index int, rivals Rivals) ([]Rate, error) {
	if index < 0 || index >= len(s.vectors) {
		return nil, fmt.Errorf("there is no design %d among the %d", index+1, len(s.vectors))
	}
	var rates []Rate
	for j, span := range s.span {
		if span > 0 {
			rates = append(rates, s.rate(s.vectors[index], j, rivals))
		}
	}
	return rates, nil
}

func (s *Set) rate(f []float64, j int, rivals Rivals) Rate {
	here, o, rate := s.scale(f), s.objectives[j], Rate{Objective: j}
	wish := o.better() + " " + o.Name
	if beater := s.nearest(here, func(k int) bool { return pareto.Dominates(s.vectors[s.front[k]], f) }); beater >= 0 {
		rate.Sentence = fmt.Sprintf("A dominated design has no rates: %s is better, at no cost in any objective.", rivals.Title(s.front[beater]))
		return rate
	}
	next := s.nearest(here, func(k int) bool { return s.scaled[k][j] <= here[j]-noticeable })
	switch {
	case here[j] <= tie:
		rate.Sentence = fmt.Sprintf("No feasible design has %s.", wish)
		return rate
	case next < 0:
		rate.Sentence = fmt.Sprintf("This is almost the end of the front: at best there is %s.", s.change(j, f[j], s.best[j]-f[j]))
		return rate
	}
	slopes, why := s.slopes(here, j, func(k int) bool { return rivals.Leap(s.front[k]) == "" })
	if why != none {
		reason := reasons[why]
		if variable := rivals.Leap(s.front[next]); variable != "" {
			reason = variable + " would have to change"
		}
		rate.Sentence = fmt.Sprintf("No rate for %s, since %s. Next is %s, with %s.",
			wish, reason, rivals.Title(s.front[next]), s.differences(f, s.vectors[s.front[next]], j))
		return rate
	}
	return s.quote(f, j, slopes)
}

var reasons = map[obstacle]string{
	tooFew: "too few designs lie that way",
	gap:    "the front has a gap there",
	uneven: "the front is too uneven there",
	bent:   "the front bends sharply there",
	sheer:  "there is hardly anything to gain nearby",
}

// nearest returns the closest place on the front that qualifies, or −1.
func (s *Set) nearest(here []float64, qualifies func(k int) bool) int {
	found, least := -1, math.Inf(1)
	for k, u := range s.scaled {
		if d := squaredDistance(u, here); d < least && qualifies(k) {
			found, least = k, d
		}
	}
	return found
}

// differences words how another design differs from f, beginning with objective j.
func (s *Set) differences(f, other []float64, j int) string {
	var parts []string
	for m := range s.objectives {
		switch change := other[m] - f[m]; {
		case m == j:
			parts = slices.Insert(parts, 0, s.change(m, f[m], change))
		case s.span[m] > 0 && math.Abs(change) > tie*s.span[m]:
			parts = append(parts, s.change(m, f[m], change))
		}
	}
	return list(parts)
}

// quote turns slopes into a rate. Its step stays within the designs that were fitted.
func (s *Set) quote(f []float64, j int, slopes []slope) Rate {
	gain := math.Inf(1)
	for _, way := range slopes {
		gain = min(gain, way.gain*s.span[j])
	}
	rate := Rate{Objective: j, Step: s.step(j, f[j], gain)}
	var prices []string
	var ways [][]float64
	for _, way := range slopes {
		changes := make([]float64, len(f))
		for m, o := range s.objectives {
			changes[m] = o.own(way.move[m] * s.span[m] / s.span[j])
		}
		ways = append(ways, changes)
		prices = append(prices, s.price(f, j, way.move, rate.Step/s.span[j]))
	}
	rate.Changes, rate.Alternatives = ways[0], ways[1:]
	rate.Sentence = fmt.Sprintf("%s costs %s", s.change(j, f[j], -rate.Step), strings.Join(prices, ", or else "))
	if slopes[0].holdsOthers {
		rate.Sentence += ", with the rest held"
	}
	rate.Sentence += "."
	return rate
}

// price words what a move does to the other objectives, for a scaled gain in objective j.
func (s *Set) price(f []float64, j int, move []float64, gain float64) string {
	var costs, gains, slight []string
	for m, o := range s.objectives {
		switch change := move[m] * gain * s.span[m]; {
		case m == j || s.span[m] == 0 || move[m] == 0:
		case math.Abs(move[m]) < negligible:
			slight = append(slight, o.Name)
		case change < 0:
			gains = append(gains, s.change(m, f[m], change))
		case o.Maximise:
			costs = append(costs, s.amount(m, f[m], change)+" of "+o.Name)
		default:
			costs = append(costs, s.change(m, f[m], change))
		}
	}
	price := "about " + list(costs)
	if len(costs) == 0 {
		price = strings.TrimSuffix("very little in "+list(slight), " in ")
	}
	if len(gains) > 0 {
		price += ", and brings " + list(gains)
	}
	return price
}

func (o Objective) better() string {
	if o.Maximise {
		return "more"
	}
	return "less"
}

// change words a change in a minimised value, as "2% less cost".
func (s *Set) change(j int, value, change float64) string {
	o, way := s.objectives[j], " less "
	if o.own(change) > 0 {
		way = " more "
	}
	return s.amount(j, value, math.Abs(change)) + way + o.Name
}

// takesPercent reports whether changes from a value read well in per cent:
// the unit allows it, and the objective stays positive and is not near zero here.
func (s *Set) takesPercent(j int, value float64) bool {
	const nearZero = 0.05 // of the range
	o := s.objectives[j]
	return hasRatios(o.Unit) && min(o.own(s.best[j]), o.own(s.best[j]+s.span[j])) >= 0 && math.Abs(value) > nearZero*s.span[j]
}

func (s *Set) amount(j int, value, size float64) string {
	if s.takesPercent(j, value) {
		return percent(size / math.Abs(value))
	}
	return s.objectives[j].difference(size)
}

// step returns the improvement to quote: the greatest power of ten within a gain, and at most 1% or 1 point.
func (s *Set) step(j int, value, gain float64) float64 {
	roundBelow := func(v float64) float64 { return math.Pow10(int(math.Floor(math.Log10(v) + tie))) }
	switch {
	case s.takesPercent(j, value):
		return math.Abs(value) * min(0.01, roundBelow(gain/math.Abs(value)))
	case isPercentage(s.objectives[j].Unit):
		return min(1, roundBelow(gain))
	}
	return roundBelow(gain)
}

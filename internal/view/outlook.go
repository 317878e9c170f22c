package view

import (
	"slices"
	"sort"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/trial"
)

// Pace is how fast a run's front has been improving.
type Pace string

// The paces.
const (
	Gaining Pace = "gaining"
	Slowing Pace = "slowing"
	Stalled Pace = "stalled"
)

const (
	// Nothing is said before so many evaluations, and so many for each variable.
	leastJudged, leastForVariable = 30, 10
	// The pace goes by the share of the result that the last half of the evaluations brought.
	slowingGain, stalledGain = 0.02, 0.002
)

// Outlook says whether more budget is likely to pay, by how much the last half of a run has.
type Outlook struct {
	Pace    Pace    `json:"pace"`
	Gain    float64 `json:"gain"`
	Verdict string  `json:"verdict"`
}

// outlookOf returns nil while the history is too short to tell, or had no front half way. It also does
// where the past says nothing of what comes next: without a search, and before MODIR hands over to DFMO.
func outlookOf(h *trial.History, curve *Curve, method string) *Outlook {
	if len(curve.Evaluations) == 0 {
		return nil
	}
	lastID := curve.Evaluations[len(curve.Evaluations)-1]
	all := solve.UpTo(h.All(), lastID)
	if solve.LastID(all) != lastID {
		return nil
	}
	count, fewest := len(all), max(leastJudged, leastForVariable*len(all[0].X))
	own := firstOwn(all, fewest)
	if len(own) < fewest {
		return nil
	}
	if last := all[count-1]; last.Phase == solve.Reused || method == "sample" || method == "table" || method == "modir-dfmo" && last.Phase == solve.Global {
		return nil
	}
	half := sort.SearchInts(curve.Evaluations, max(lastID/2+1, own[0].ID)) - 1
	before := solve.UpTo(all, curve.Evaluations[half])
	first := slices.IndexFunc(before, func(e *solve.Evaluation) bool { return e.Feasible })
	if first < 0 {
		return nil
	}
	gain, of := 1-curve.Volume[half]/curve.Volume[len(curve.Volume)-1], "the front's hypervolume"
	if len(before[first].F) == 1 {
		// The run's first tenth sets the scale, since its very first value may be wild.
		start, then, now := best(all[:max(first+1, count/10)]), best(before), best(all)
		gain, of = (then-now)/(start-now), "its progress"
	}
	if !(gain > 0) { // NaN too, where nothing has changed at all
		gain = 0
	}
	o := &Outlook{Gain: gain}
	measured := message.NewPrinter(language.BritishEnglish).Sprintf("the last %d evaluations brought %.1f%% of %s", count-len(before), 100*gain, of)
	switch {
	case gain >= slowingGain:
		o.Pace, o.Verdict = Gaining, "More budget is likely to pay: "+measured+"."
	case gain >= stalledGain:
		o.Pace, o.Verdict = Slowing, "More budget is likely to pay only a little: "+measured+"."
	default:
		o.Pace, o.Verdict = Stalled, "The search has stalled: "+measured+". More of it is unlikely to pay, though it may have missed a better region."
	}
	return o
}

// best returns the least first objective of some evaluations, of which one is feasible.
func best(evaluations []*solve.Evaluation) float64 {
	var values []float64
	for _, e := range evaluations {
		if e.Feasible {
			values = append(values, e.F[0])
		}
	}
	return slices.Min(values)
}

// firstOwn returns at most so many of the search's own evaluations. Reused ones
// tell nothing of its pace: they may come from a table, in any order.
func firstOwn(all []*solve.Evaluation, most int) (own []*solve.Evaluation) {
	for _, e := range all {
		if len(own) == most {
			break
		}
		if e.Phase != solve.Reused {
			own = append(own, e)
		}
	}
	return own
}

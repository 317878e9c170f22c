// Package compare sets the runs of one problem side by side.
package compare

import (
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/view"
)

// plotted is about how many designs a comparison draws, over all its runs.
const plotted = 12000

// Comparison is several runs measured against their merged front.
type Comparison struct {
	Problem    *problem.Model `json:"problem"`
	Runs       []Entry        `json:"runs"`
	MergedSize int            `json:"merged_size"`
	Influences []Influence    `json:"influences"` // empty unless the runs sweep one method's settings
	// Mixed is set if the runs' formulas differ, so that their fronts may not be comparable.
	Mixed bool `json:"mixed"`
}

// Entry is one run of a comparison.
type Entry struct {
	Run        view.Info   `json:"run"`
	Label      string      `json:"label"`
	Indicators *Indicators `json:"indicators"` // null while the front is empty
	Curve      *view.Curve `json:"curve"`
	Front      []Point     `json:"front"` // thinned if it is large
}

// Indicators measure one front against the merged front.
type Indicators struct {
	Hypervolume float64 `json:"hypervolume"` // the curve's last value
	NHV         float64 `json:"nhv"`
	Estimated   bool    `json:"estimated"`
	C1R         float64 `json:"c1r"`
	Purity      float64 `json:"purity"`
	Gamma       float64 `json:"gamma"`
	Delta       float64 `json:"delta"`
	IGDPlus     float64 `json:"igd_plus"`
	Hausdorff   float64 `json:"hausdorff"` // between the designs, in the unit box
}

// Point is a design on one run's front.
type Point struct {
	ID     int       `json:"id"`
	F      []float64 `json:"f"`      // minimised
	Merged bool      `json:"merged"` // no other run beats it
}

// Check refuses runs that do not share their columns.
func Check(studies []*run.Run) error {
	for _, s := range studies[1:] {
		if !s.Model.HasColumnsOf(studies[0].Model) {
			return run.Refuse("runs", "runs %d and %d have different variables, objectives or constraints; choose runs of one problem",
				studies[0].ID, s.ID)
		}
	}
	return nil
}

// Runs compares one or more runs that pass Check.
func Runs(studies []*run.Run) *Comparison {
	c := &Comparison{Problem: studies[0].Model}
	fronts := make([][]*solve.Evaluation, len(studies))
	vectors := make([][][]float64, len(studies))
	for i, s := range studies {
		c.Runs = append(c.Runs, Entry{Run: s.Report()})
		c.Mixed = c.Mixed || s.Model.Signature != c.Problem.Signature
		fronts[i] = s.History.Front()
		vectors[i] = solve.Objectives(fronts[i])
	}
	merged := Merge(fronts...)
	isMerged, distinct := map[*solve.Evaluation]bool{}, map[string]bool{} // a run may have taken a design over from another
	for _, e := range merged {
		isMerged[e], distinct[store.DesignKey(slices.Concat(e.X, e.F))] = true, true
	}
	c.MergedSize = len(distinct)
	ideal, nadir := pareto.Extent(solve.Objectives(merged))
	mergedDesigns := inUnitBox(c.Problem, merged)
	for i, measured := range pareto.Compare(vectors) {
		entry := &c.Runs[i]
		entry.Curve = view.Measure(studies[i].History, ideal, nadir)
		entry.Front = thin(fronts[i], isMerged, plotted/len(studies))
		if len(fronts[i]) > 0 {
			entry.Indicators = &Indicators{
				Hypervolume: entry.Curve.Volume[len(entry.Curve.Volume)-1],
				NHV:         measured.NHV, Estimated: measured.Estimated, C1R: measured.C1R, Purity: measured.Purity,
				Gamma: finite(measured.Gamma), Delta: finite(measured.Delta), IGDPlus: finite(measured.IGDPlus),
				Hausdorff: finite(pareto.Hausdorff(inUnitBox(c.Problem, fronts[i]), mergedDesigns)),
			}
		}
	}
	label(c.Runs)
	c.Influences = influences(c.Runs)
	return c
}

// finite keeps an overflow, from a front absurdly far off, within what JSON can hold.
func finite(v float64) float64 {
	if math.IsNaN(v) {
		return math.MaxFloat64
	}
	return min(v, math.MaxFloat64)
}

// Merge returns the designs that none of the fronts beats.
func Merge(fronts ...[]*solve.Evaluation) []*solve.Evaluation {
	all := slices.Concat(fronts...)
	var merged []*solve.Evaluation
	for _, i := range pareto.Nondominated(solve.Objectives(all)) {
		merged = append(merged, all[i])
	}
	return merged
}

// inUnitBox scales each variable to 1. Any two labels lie 1 apart, whatever their order.
func inUnitBox(model *problem.Model, designs []*solve.Evaluation) [][]float64 {
	places := make([][]float64, len(designs))
	for n, e := range designs {
		for i, v := range model.Variables {
			switch {
			case v.IsFixed():
			case v.IsLabelled():
				corner := make([]float64, len(v.Labels))
				corner[int(v.Nearest(e.X[i]))] = 1 / math.Sqrt2
				places[n] = append(places[n], corner...)
			case v.Log:
				places[n] = append(places[n], v.Place(e.X[i]))
			default:
				places[n] = append(places[n], (e.X[i]-v.Min)/(v.Max-v.Min))
			}
		}
	}
	return places
}

// thin keeps evenly spaced designs along the first objective, both ends included.
func thin(front []*solve.Evaluation, isMerged map[*solve.Evaluation]bool, most int) []Point {
	sorted := slices.SortedFunc(slices.Values(front), func(a, b *solve.Evaluation) int { return slices.Compare(a.F, b.F) })
	points := make([]Point, min(most, len(sorted)))
	for i := range points {
		e := sorted[i*(len(sorted)-1)/max(1, len(points)-1)]
		points[i] = Point{e.ID, e.F, isMerged[e]}
	}
	return points
}

package auto

import (
	"cmp"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	recordLength = 100 // predictions kept for the live page
	maxMarks     = 400
)

// record keeps the latest predictions of each output beside what came.
type record []solve.Fit

func newRecord(outputs int) record {
	r := make(record, outputs)
	for j := range r {
		r[j].Output = j
	}
	return r
}

func (r record) add(predicted []float64, p *solve.Point) {
	for j := range r {
		if v := predicted[j]; !solve.NotFinite(v) {
			r[j].Predicted = append(latest(r[j].Predicted, recordLength-1), v)
			r[j].Actual = append(latest(r[j].Actual, recordLength-1), output(p, j))
		}
	}
}

// View shows the best designs by how far each is from its nearest neighbour,
// which is where the models know least. Those nearest to the next designs are lit.
func (s *search) View() solve.View {
	view := solve.View{
		Axis: "Distance to the nearest design", MarkName: "Best designs", LitName: "Nearest to the next designs",
		Note: cmp.Or(s.note, "Carrying on from the designs that are known."),
	}
	best := slices.Concat(latest(s.front.members, maxMarks), latest(s.front.runners, minParents))
	if len(s.front.members) == 0 {
		best = append(best, s.front.leaders...)
	}
	others := slices.Concat(best, latest(s.samples, maxMarks))
	for _, p := range best {
		_, gap := nearest(p.U, others, p)
		view.Marks = append(view.Marks, solve.Mark{Point: p, Level: min(1, gap/math.Sqrt(float64(s.n)))})
	}
	for _, p := range s.e.Pending() {
		if i, _ := nearest(p.U, best, nil); i >= 0 {
			view.Marks[i].Lit = true
		}
	}
	for _, fit := range s.record {
		if len(fit.Actual) > 0 {
			view.Fits = append(view.Fits, solve.Fit{Output: fit.Output, Predicted: slices.Clone(fit.Predicted), Actual: slices.Clone(fit.Actual)})
		}
	}
	for _, x := range s.anatomy.estimates {
		if x != nil {
			record := x.record
			record.IsNeedless = record.IsNeedless || len(s.record[0].Actual) > 0 && x.guided == nil
			record.ErrorsWith, record.ErrorsWithout = slices.Clone(record.ErrorsWith), slices.Clone(record.ErrorsWithout)
			view.Estimates = append(view.Estimates, record)
		}
	}
	return view
}

// nearest returns the index of the point nearest to u, or −1, and its distance.
func nearest(u []float64, points []*solve.Point, except *solve.Point) (index int, distance float64) {
	index, least := -1, math.Inf(1)
	for i, p := range points {
		if d := model.SquaredDistance(u, p.U); d < least && p != except {
			index, least = i, d
		}
	}
	return index, math.Sqrt(least)
}

package learn

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/catalog"
	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/direct"
)

const steppedIterations = 6

var hills = sync.OnceValue(func() *problem.Model {
	model, err := catalog.Load("lh2x2")
	if err != nil {
		panic(err) // it is built in
	}
	return model
})

// hillsFilms are by order of division. Each has one iteration more than is shown,
// for the result of the last division.
var hillsFilms = sync.OnceValue(func() map[string][]*direct.Snapshot {
	films := map[string][]*direct.Snapshot{}
	for _, order := range []string{"partial", "total"} {
		films[order] = film(hills().Search(), "multidirect", solve.Values{"epsilon": 0, "division": order}, steppedIterations+1)
	}
	return films
})

var steppingLesson = Lesson{
	Title:   "multiDIRECT on lh2x2, step by step",
	Summary: "The whole method: selecting, dividing and converging.",
	Ideas: []Idea{
		{"multiDIRECT selects by the exact rule, with σ half the longest side.", "So far σ was half the diagonal; this gives fewer levels. Click a box to find it in all three spaces. Both objectives are maximised."},
		{"multiDIRECT cuts first the side with the best sample.", "Sample each longest side, and rank the samples by dominance. Sides whose samples tie are cut together."},
		{"The aim is the whole Pareto set, not one point of it.", "To come near one optimum is point-wise convergence. The Hausdorff distance asks for more: no part of the Pareto set may be missed."},
	},
	Question: Link{fmt.Sprintf("Step to the first iteration whose Hausdorff distance is under %g.", nearEnough), "show=convergence&iteration=2"},
	show:     showStepping,
}

type steppingPicture struct {
	Bounds   []float64 `json:"bounds"` // of the variables, like a tile
	Tiles    []tile    `json:"tiles"`
	Selected []int     `json:"selected"`
	Values   []dot     `json:"values"` // in their own sign; none before the first evaluation
	Sizes    []float32 `json:"sizes"`
	Front    []int     `json:"front"`

	Division    *division    `json:"division,omitempty"`
	Convergence *convergence `json:"convergence,omitempty"`
}

func ownValues(p *solve.Point) dot {
	return dotOf([]float64{hills().Objectives[0].Signed(p.F[0]), hills().Objectives[1].Signed(p.F[1])})
}

func showStepping(s *scene) (Answer, error) {
	part := s.choice("show", "Show",
		solve.Choice{Value: "selection", Label: "Select"}, solve.Choice{Value: "division", Label: "Divide"}, solve.Choice{Value: "convergence", Label: "Converge"})
	iteration, order := int(s.slider(stages("iteration", "Iteration", 1, steppedIterations), 3)), "partial"
	if part == "division" {
		order = s.choice("order", "Cut the sides", solve.Choice{Value: "partial", Label: "By rank (multiDIRECT)"}, solve.Choice{Value: "total", Label: "One by one (MO-DIRECT)"})
	}
	snapshot := hillsFilms()[order][iteration-1]
	subject := s.reach("box", len(snapshot.Parts), 1) - 1
	if s.err != nil {
		return Answer{}, s.err
	}
	x, y := hills().Variables[0], hills().Variables[1]
	picture := steppingPicture{Bounds: []float64{x.Min, y.Min, x.Max, y.Max}, Values: []dot{}, Front: frontOf(snapshot)}
	picture.Tiles, picture.Selected = tilesOf(snapshot)
	for _, box := range snapshot.Parts {
		if picture.Sizes = append(picture.Sizes, float32(box.Size)); box.Point != nil {
			picture.Values = append(picture.Values, ownValues(box.Point))
		}
	}
	answer := Answer{Check: checkConvergence(iteration), Picture: &picture}
	switch part {
	case "selection":
		answer.Verdict = selectionOf(snapshot, subject, len(picture.Selected))
	case "division":
		away := func(i int) float64 {
			return floats.Distance(snapshot.Parts[i].Centre, snapshot.Parts[subject].Centre, 2)
		}
		subject = slices.MinFunc(picture.Selected, func(a, b int) int { return cmp.Compare(away(a), away(b)) })
		s.values["box"] = subject + 1
		picture.Division, answer.Verdict = divisionOf(snapshot, hillsFilms()[order][iteration], subject)
	default:
		picture.Convergence, answer.Verdict = convergenceAt(iteration)
	}
	return answer, nil
}

func selectionOf(s *direct.Snapshot, subject, selected int) string {
	if s.Rule == nil {
		return "The first box is the whole design space. It has no rival, so it is divided."
	}
	c, _, place := contestOf(s, *s.Rule, subject)
	j, fate := c.judge(place), "is not among them"
	if j.Selected {
		fate = "is among them"
	}
	return fmt.Sprintf("Iteration %d selects %d of %d boxes. The marked box %s: %s.", s.Iteration, selected, len(s.Parts), fate, gists[j.cause])
}

// division is what became of one box.
type division struct {
	Parts   []tile   `json:"parts"`
	Samples []sample `json:"samples"`
}

type sample struct {
	Place  dot `json:"place"`
	Values dot `json:"values"`
	Side   int `json:"side"` // the variable that it moves, from 1; 0 for the centre, and −1 for a corner
	Rank   int `json:"rank"` // its subfront among the sides' samples, from 1
}

// divisionOf reads a box's division off the next partition.
func divisionOf(before, after *direct.Snapshot, subject int) (*division, string) {
	d, box := &division{}, before.Parts[subject]
	var probes []int
	var values [][]float64
	for _, part := range after.Parts {
		if !tileOf(box).holds(part.Centre) {
			continue
		}
		s := sample{Place: dotOf(part.Centre), Values: ownValues(part.Point), Side: sideOf(box, part)}
		if s.Side > 0 {
			probes, values = append(probes, len(d.Samples)), append(values, part.Values)
		}
		d.Parts, d.Samples = append(d.Parts, tileOf(part)), append(d.Samples, s)
	}
	first := probes[0] // of the samples with the largest boxes
	for k, rank := range pareto.Ranks(values) {
		if d.Samples[probes[k]].Rank = rank + 1; d.Parts[probes[k]].area() > 2*d.Parts[first].area() {
			first = probes[k]
		}
	}
	side, cost := subscripted("x", d.Samples[first].Side-1), fmt.Sprintf("%d boxes, for %d evaluations", len(d.Parts), len(d.Parts)-1)
	switch {
	case len(probes) == 2:
		return d, fmt.Sprintf("Only the side along %s is longest, so there is nothing to rank: %s.", side, cost)
	case len(d.Parts) > len(probes)+1:
		return d, fmt.Sprintf("Both sides have a sample of rank 1, so they tie and are cut together: %s. The corners are the price of favouring neither objective.", cost)
	}
	return d, fmt.Sprintf("The side along %s is cut first, so its samples get the larger boxes: %s. This order goes by distance between values, which depends on their scales.", side, cost)
}

func sideOf(box, part direct.Part) int {
	switch across, up := part.Centre[0] != box.Centre[0], part.Centre[1] != box.Centre[1]; {
	case across && up:
		return -1
	case across:
		return 1
	case up:
		return 2
	}
	return 0
}

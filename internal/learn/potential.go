package learn

import (
	"fmt"

	"github.com/hullfront/hullfront/internal/solve"
)

// potentialSteps bring in the lower bound, the virtual front, the cone, the tipping vectors and their rays.
const potentialSteps = 5

var (
	// sixBoxes is like Example 6 of Lovison and Miettinen.
	sixBoxes  = [][]float64{{0, 3, 1}, {3, 0, 1}, {4, 4, 2}, {2, 7, 3}, {6, 6, 3}, {7, 2, 3}}
	oneWayOut = [][]float64{{0, 0, 1}, {2, 2, 2}, {6, 1, 3}, {1, 3, 3}}
)

func boxScene(text string, subject int, rows ...[]float64) Link {
	return Link{text, fmt.Sprintf("boxes=%s&box=%d", formatRows(rows), subject)}
}

// against adds larger boxes to H₁ and H₂.
func against(text string, larger ...[]float64) Link {
	return boxScene(text, 2, append([][]float64{{0, 0, 1}, {2, 2, 2}}, larger...)...)
}

var potentialLesson = Lesson{
	Title:   "Is this box potentially Pareto optimal?",
	Summary: "The exact rule: tipping vectors, their rays, and the rates at which a box survives.",
	Ideas: []Idea{
		{"A box is potentially Pareto optimal if some rates A leave its lower bound nondominated.", "One A is enough, but there are endlessly many to try. The next four steps narrow them down to a few. Press → beside Step."},
		{"On the virtual front, the box's bound just draws level with a smaller box's.", "Raise the rates from zero, and the bound moves down and to the left, faster than the bounds of smaller boxes do. Past this front, none of those dominates it."},
		{"A line inside the cone leads to a bound that a smaller box dominates.", "The cone joins the box to its virtual front. Every A is a line from the box down to σ = 0. Inside the cone, its rates are too low."},
		{"The tipping vectors are the least rates that escape all smaller boxes.", "They are the ends and the inner corners of the virtual front. Higher rates only help the larger boxes, so these few are all that need testing."},
		{"One ray that no larger box blocks makes the box potentially Pareto optimal.", "A ray leads from a tipping vector up through the box, to each larger level. It is blocked if a box there is as good as the point where it crosses."},
	},
	IsInSteps: true,
	Scenes: []Link{
		boxScene("One ray open", 2, oneWayOut...),
		against("Two boxes (Example 3)"),
		against("Three levels (Example 4)", []float64{3, 3, 3}),
		against("Both rays blocked (Example 5)", []float64{3, 1, 3}, []float64{1, 3, 3}),
		against("Blockers too far away", []float64{5, 1, 3}, []float64{1, 5, 3}),
		against("A larger box is better", []float64{1, 1, 3}),
		boxScene("Only the middle ray (Example 6)", 3, sixBoxes...),
	},
	Question: boxScene("Drag or add larger boxes until the box in question drops out, but let none of them dominate it.", 2, oneWayOut...),
	show:     showPotential,
}

func showPotential(s *scene) (Answer, error) {
	c := contest{s.boxes(oneWayOut), exactRule, boxName}
	subject := s.item("box", len(c.boxes), 1)
	step := 1
	if s.query.Has("boxes") { // a link to a scene shows all of it
		step = potentialSteps
	}
	s.slider(stages("step", "Step", 1, potentialSteps), float64(step))
	if s.err != nil {
		return Answer{}, s.err
	}
	choices := make([]solve.Choice, len(c.boxes))
	for i := range choices {
		choices[i] = solve.Choice{Value: fmt.Sprint(i + 1), Label: boxName(i)}
	}
	s.controls = append(s.controls, Control{Key: "box", Label: "Box in question", Choices: choices})

	j := c.judge(subject)
	verdict := "%s is potentially Pareto optimal: %s."
	switch {
	case j.cause == Tied:
		verdict = "%s is passed over: %s."
	case !j.Selected:
		verdict = "%s is not potentially Pareto optimal: %s."
	}
	return Answer{Verdict: fmt.Sprintf(verdict, boxName(subject), j.reason), Check: checkPotential(j), Picture: c.diagram(j, [2]int{0, 1})}, nil
}

// checkPotential asks only about the box in question, so the question fits any scene.
func checkPotential(j judgement) Check {
	name := boxName(j.subject)
	switch j.cause {
	case Chosen:
		return Check{Feedback: name + " still has an open ray. A larger box must be as good as the point where that crosses its level."}
	case Blocked:
		return Check{true, "Larger boxes block every ray. Nondominance in (F, −σ) would still divide " + name + "."}
	}
	return Check{Feedback: name + " is out, but only because a box as large is as good. Keep that box worse in one objective."}
}

package view

import (
	"fmt"

	"github.com/hullfront/hullfront/internal/order"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// fewestPredictions are needed for a verdict on an estimate.
	fewestPredictions = 4
	// helpfulShare is the most that an estimate may leave of the error, and still count as a help.
	helpfulShare = 0.8
)

// Estimate says whether the cheap estimate of one of the solver's outputs helps the method.
type Estimate struct {
	Output  string `json:"output"`
	Verdict string `json:"verdict"` // "unknown", "helping" or "idle"
	Text    string `json:"text"`
}

func newEstimate(model *problem.Model, e solve.Estimate) Estimate {
	name := model.Outputs[e.Output].Name
	say := func(verdict, format string, args ...any) Estimate {
		return Estimate{name, verdict, fmt.Sprintf("The estimate of %s ", name) + fmt.Sprintf(format, args...)}
	}
	switch {
	case !model.Uses(e.Output):
		return say("idle", "is not used, since no objective or constraint needs %s.", name)
	case e.IsNeedless:
		return say("idle", "is not used: the method does without a model of %s.", name)
	case len(e.ErrorsWith) < fewestPredictions:
		return say("unknown", "has not been tried on enough designs yet.")
	}
	with, without := order.Of(e.ErrorsWith).Median(), order.Of(e.ErrorsWithout).Median()
	evidence := fmt.Sprintf("the last %d predictions missed by a median of %s with it, and %s without.",
		len(e.ErrorsWith), problem.Rounded(with, 2), problem.Rounded(without, 2))
	switch {
	case !e.IsUsed:
		return say("idle", "is set aside for now, since the simulations do not bear it out.")
	case with > helpfulShare*without:
		return say("idle", "makes little difference: %s", evidence)
	case e.IsReversed:
		return say("helping", "is helping, but runs the wrong way round, so check its sign: %s", evidence)
	}
	return say("helping", "is helping: %s", evidence)
}

package web

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/hullfront/hullfront/internal/insight"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/templates"
)

func driversPage(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	page := templates.Explaining{
		Run: study.Info(), Problem: study.Model, Outputs: insight.Outputs(study.Model),
		Front: insight.NewStudy(study.Model, study.History.All()).AlongFront(study.History.Front()),
	}
	if curve := study.Curve(); curve != nil {
		page.Outlook = curve.Outlook
	}
	return writePage(w, r, http.StatusOK, templates.Drivers(page))
}

func getDrivers(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	outputs := insight.Outputs(study.Model)
	number, err := countInQuery(r, "output", len(outputs))
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, insight.NewStudy(study.Model, study.History.All()).Drivers(outputs[number-1]))
}

// whatIf is a design near an evaluated one: what the models expect of it, and what came of it if that is known.
type whatIf struct {
	Variables   []float64            `json:"variables"` // the nearest that the problem allows
	Designs     int                  `json:"designs"`   // that the models were fitted to
	Predictions []insight.Prediction `json:"predictions"`
	Actual      *trial.Design        `json:"actual"`
	Busy        bool                 `json:"busy"` // simulations beside the run are under way
}

// askWhatIf predicts a design. A POST also evaluates it, beside the run and outside its budget.
func (s *server) askWhatIf(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	all, isPaid := study.History.All(), r.Method == http.MethodPost
	id, err := countInQuery(r, "design", solve.LastID(all))
	if err != nil {
		return err
	}
	found, err := study.Evaluations(id)
	if err != nil {
		return err
	}
	start := found[0]
	if start.Failed() {
		return run.Refuse("design", "design %d failed, so there is nothing to start from: pick another", id)
	}
	if isPaid && !study.Model.CanEvaluate {
		return run.StateError("this run's problem cannot evaluate new designs on this machine")
	}
	x, err := designInQuery(r, study.Model.Variables, start.X)
	if err != nil {
		return err
	}
	around, err := s.neighbourhoods.Around(study.ID, study.Model, all, start)
	if err != nil {
		return run.StateError(err.Error())
	}
	answer := whatIf{Variables: x, Designs: around.Designs, Predictions: around.Predict(x)}
	if isPaid || study.Model.IsSimulated { // a stored simulation costs nothing to look up
		assessment, err := s.runs.Assess(r.Context(), study, [][]float64{x}, isPaid)
		if err != nil {
			return err
		}
		if answer.Busy = assessment.Busy; len(assessment.Done) > 0 {
			actual, err := study.Judge.Describe(r.Context(), &assessment.Done[0])
			if err != nil {
				return err
			}
			answer.Actual = &actual
		}
	}
	return writeJSON(w, http.StatusOK, answer)
}

// designInQuery reads x, and moves each value that differs from the start's to the nearest that its variable allows.
func designInQuery(r *http.Request, variables []solve.Variable, start []float64) ([]float64, error) {
	if !r.URL.Query().Has("x") {
		return start, nil
	}
	words := strings.Split(r.URL.Query().Get("x"), ",")
	if len(words) != len(variables) {
		return nil, run.Refuse("x", "x must hold a number for each of the %d variables, and has %d", len(variables), len(words))
	}
	x := make([]float64, len(words))
	for k, word := range words {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil || solve.NotFinite(value) {
			return nil, run.Refuse("x", "x gives %s the value %.20q, which is no number", variables[k].Name, word)
		}
		if x[k] = value; value != start[k] {
			x[k] = variables[k].Nearest(value)
		}
	}
	return x, nil
}

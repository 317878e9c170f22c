package ledger

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/spelling"
	"github.com/hullfront/hullfront/internal/trial"
)

// Statement is a Result as JSON gives it, with its values by name.
type Statement struct {
	ID         *int                    `json:"id"`
	Variables  map[string]trial.Stated `json:"variables"`
	Outputs    map[string]any          `json:"outputs"`
	Failure    string                  `json:"failure"`
	IsGiveBack bool                    `json:"give_back"`
	IsForLater bool                    `json:"later"` // a design of the user's own, whose results will follow
}

// Results checks the statements' names and forms. Where there are several, an error says which is wrong.
func Results(model *problem.Model, statements []Statement) ([]Result, error) {
	results := make([]Result, len(statements))
	for i, s := range statements {
		r := &results[i]
		if len(statements) > 1 {
			r.Place = fmt.Sprint("result ", i+1)
		}
		if err := s.fill(model, r); err != nil {
			return nil, r.blame(err)
		}
	}
	return results, nil
}

func (s Statement) fill(model *problem.Model, r *Result) (err error) {
	if s.ID != nil {
		r.ID = *s.ID
		if r.ID < 1 {
			return fmt.Errorf("an id is a whole number from 1, not %d", r.ID)
		}
	}
	variables, outputs := model.VariableNames(), model.OutputNames()
	r.Variables, err = inOrder("variable", variables, s.Variables, func(i int, text trial.Stated) (float64, error) { return text.For(model.Variables[i]) })
	if err != nil {
		return err
	}
	r.Outputs, err = inOrder("output", outputs, s.Outputs, func(i int, value any) (float64, error) {
		number, isNumber := value.(float64)
		switch {
		case value == nil:
			return math.NaN(), nil
		case !isNumber:
			return 0, fmt.Errorf("the output %s must be a number, without quotes", outputs[i])
		}
		return number, nil
	})
	r.Failure, r.IsGiveBack = strings.TrimSpace(s.Failure), s.IsGiveBack
	if err == nil && !r.HasOutputs() && r.Failure == "" && !s.IsGiveBack && !s.IsForLater {
		return errors.New(`there is nothing to tell: give "outputs", or the reason for a "failure"`)
	}
	return err
}

// inOrder gives NaN for the names without a value, or nil if none has one.
func inOrder[T any](kind string, names []string, given map[string]T, parse func(i int, value T) (float64, error)) (values []float64, err error) {
	if len(given) > 0 {
		values = slices.Repeat([]float64{math.NaN()}, len(names))
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("the problem has no %s %.60q%s; it has %s", kind, name, spelling.Hint(name, names), trial.Listed(names))
		}
		if values[i], err = parse(i, given[name]); err != nil {
			return nil, err
		}
	}
	return values, nil
}

package studyfile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/view"
)

// JSON has no NaN and no infinity, and a number too large to hold fails to decode, so all that is read is finite.

const (
	maxFiles    = 64
	maxRecords  = 2 * run.MaxBudget // a run's own, and as many that it took over
	maxSettings = 100
	maxText     = 10_000
)

var phases = []solve.Phase{solve.Global, solve.Local, solve.Reused}

var statuses = []store.Status{store.Queued, store.Running, store.Paused, store.Finished, store.Stopped, store.Failed, store.Waiting}

func (m manifest) run() (store.Run, error) {
	if err := m.check(); err != nil {
		return store.Run{}, err
	}
	if m.Settings == nil {
		m.Settings = solve.Values{}
	}
	last := len(m.Budgets) - 1
	return store.Run{
		Name: m.Name, Problem: m.Origin, Method: m.Method, Settings: m.Settings, Seed: m.Seed, Workers: m.Workers,
		Engine: m.Engine, Region: m.Region, CreatedAt: m.CreatedAt,
		Progress: store.Progress{
			Status: m.Status, Message: m.Message, Budget: m.Budgets[last], EarlierBudgets: m.Budgets[:last], Pace: m.Pace, Seconds: m.Seconds,
			Notes: m.Notes, BusySeconds: m.BusySeconds, WorkerSeconds: m.WorkerSeconds,
		},
	}, nil
}

func (m manifest) check() error {
	within := func(n, least, most int) bool { return n >= least && n <= most }
	switch {
	case !slices.Contains(statuses, m.Status):
		return fmt.Errorf("%.40q is not a status", m.Status)
	case m.Status == store.Waiting && m.Engine != store.ManualEngine:
		return errors.New("only a run whose results are told can be waiting")
	case m.Method == "" || run.CheckName(m.Method) != nil:
		return errors.New("the method has no proper name")
	case !slices.Contains([]simulator.Engine{"", simulator.Local, simulator.Slurm, store.ManualEngine}, simulator.Engine(m.Engine)):
		return fmt.Errorf("%.40q is not an engine", m.Engine)
	case len(m.Budgets) == 0 || !slices.IsSorted(m.Budgets) || m.Budgets[0] < 0 || slices.Max(m.Budgets) > run.MaxBudget:
		return fmt.Errorf("the budgets must rise, from 0 to %d", run.MaxBudget)
	case !within(m.Workers, 1, run.MaxWorkers) || m.Pace < 0 || m.Seconds < 0 || m.Seconds > 1e9 || m.BusySeconds < 0 || m.BusySeconds > 2*m.WorkerSeconds:
		return errors.New("the workers, the pace or the time spent is out of range")
	case !within(m.Files, 0, maxFiles) || !within(m.Evaluations, 0, maxRecords) || !within(m.Simulations, 0, maxRecords) || !within(m.Starts, 0, maxRecords) ||
		!within(m.Amendments, 0, maxRecords) || !within(m.Picks, 0, run.MaxShortlist):
		return errors.New("the count of files, evaluations, simulations, starts, amendments or picks is out of range")
	case len(m.Settings) > maxSettings || len(m.Origin) > maxText || len(m.Message) > recordLine:
		return errors.New("the settings, the origin or the message is too long")
	}
	for name, value := range m.Settings {
		switch value.(type) {
		case float64, string:
		default:
			return fmt.Errorf("the setting %.40q is neither a number nor a word", name)
		}
	}
	return nil
}

func checkEvaluation(p *solve.Problem, e *evaluation) error {
	id, objectives, constraints := e.ID, p.Objectives, len(p.Constraints)
	if e.Failure != "" {
		objectives, constraints = 0, 0
	}
	switch {
	case len(e.X) != len(p.Variables) || len(e.F) != objectives || len(e.G) != constraints:
		return fmt.Errorf("evaluation %d has the wrong number of variables, objectives or constraints", id)
	case !hasKnownLabels(p.Variables, e.X):
		return fmt.Errorf("evaluation %d has a label that its variable does not", id)
	case e.Feasible != (e.Failure == "" && p.Allows(e.G)):
		return fmt.Errorf("the feasibility of evaluation %d disagrees with its constraints", id)
	case !slices.Contains(phases, e.Phase) || run.CheckName(e.Step) != nil:
		return fmt.Errorf("evaluation %d has no proper phase or step", id)
	}
	if e.Failure != "" {
		e.F, e.G = nil, nil
	}
	return nil
}

func checkAmendment(model *problem.Model, a *store.Amendment) error {
	isKnown := a.Kind == store.Corrected || a.Kind == store.GivenBack
	if !isKnown || a.Design < 1 || len(a.X) != len(model.Variables) || !hasKnownLabels(model.Variables, a.X) {
		return errors.New("an amendment has no proper kind or design")
	}
	return nil
}

func hasKnownLabels(variables []solve.Variable, x []float64) bool {
	for i, v := range variables {
		if v.IsLabelled() && !v.Allows(x[i]) {
			return false
		}
	}
	return true
}

func checkFrame(a run.Archive, frame *view.Frame) error {
	objectives := len(a.Model.Objectives)
	isWhole := frame.LocalFronts != nil && frame.Fits != nil && frame.Levels.AreWhole(objectives)
	for _, m := range []view.Marks{frame.Lit, frame.Others} {
		isWhole = isWhole && m.ID != nil && m.F != nil && m.Level != nil && m.Feasible != nil &&
			len(m.F) == len(m.ID) && len(m.Level) == len(m.ID) && len(m.Feasible) == len(m.ID) &&
			!slices.ContainsFunc(m.F, func(f []float64) bool { return len(f) != objectives })
	}
	for _, fit := range frame.Fits {
		isWhole = isWhole && fit.Output >= 0 && fit.Output < objectives+len(a.Model.Constraints) && len(fit.Actual) == len(fit.Predicted)
	}
	if !isWhole || slices.ContainsFunc(slices.Concat(frame.LocalFronts...), func(id int) bool { return id < 1 || id > solve.LastID(a.Evaluations) }) {
		return errors.New("the picture of the method's state does not fit the run")
	}
	return nil
}

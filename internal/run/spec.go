package run

import (
	"cmp"
	"errors"
	"math"
	"os"
	"runtime"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// Limits and defaults of a run.
const (
	DefaultBudget = 2000
	// DefaultSimulatedBudget is for problems whose evaluations are runs of a solver.
	DefaultSimulatedBudget = 200
	DefaultSeed            = 1
	MaxBudget              = 2_000_000
	MaxWorkers             = 1024
	maxNumbers             = 100_000_000
	maxNameLength          = 200
	leastPace              = 0.01
)

// Spec asks for a run.
type Spec struct {
	Model    *problem.Model
	Problem  string // where the model came from: an id, a built-in name or a file
	Name     string
	Method   string // "" is the default method
	Settings solve.Values
	Budget   int // 0 only judges the earlier runs' trials again
	Seed     int64
	Workers  int                     // 0 is one for each core
	Engine   string                  // for a solver: "local", which is the default, or "slurm"
	Pace     float64                 // evaluations a second; 0 is full speed
	Paused   bool                    // halt at the first iteration
	Reuse    []int64                 // earlier runs to start from
	Assume   map[string]trial.Stated // the values that variables had there, if they are new, or have here, if they are gone
	Region   []store.Limit           // where to search; nil is everywhere
}

// terms checks the spec and fills in its defaults.
func (s Spec) terms() (store.Run, error) {
	method, err := methods.Find(s.Method)
	if err != nil {
		return store.Run{}, &InputError{"method", err}
	}
	if err := cmp.Or(s.checkBudget(), checkWorkers(s.Workers), checkPace(s.Pace), CheckName(s.Name), CheckRegion(s.Model, s.Region)); err != nil {
		return store.Run{}, err
	}
	if len(s.Reuse) > 0 && !method.Reuses {
		return store.Run{}, Refuse("reuse", "method %s cannot start from earlier runs; choose auto", method.Name)
	}
	s.Workers, s.Engine = cmp.Or(s.Workers, runtime.GOMAXPROCS(0)), cmp.Or(s.Engine, string(simulator.Local))
	if s.Model.IsManual && s.Engine != string(simulator.Slurm) {
		s.Workers, s.Engine, s.Pace = 1, store.ManualEngine, 0
	} else if err := s.checkSolver(); err != nil {
		return store.Run{}, err
	}
	settings, err := method.Resolve(s.Settings, s.Model.Search().Size(s.Budget))
	if refused, ok := errors.AsType[*solve.SettingError](err); ok {
		return store.Run{}, &InputError{"settings." + refused.Name, err}
	} else if err != nil {
		return store.Run{}, &InputError{"method", err}
	}
	if _, isGiven := s.Settings[solve.BatchSetting]; s.Model.IsSimulated && !isGiven {
		delete(settings, solve.BatchSetting) // so that each worker gets a design as soon as it is free
	}
	return store.Run{
		Name: strings.TrimSpace(s.Name), Problem: s.Problem, ProblemName: s.Model.Name, Signature: s.Model.Signature,
		Method: method.Name, Settings: settings, Seed: s.Seed, Workers: s.Workers, Engine: s.Engine, Region: s.Region,
		CreatedAt: time.Now().UTC().Truncate(time.Millisecond),
		Progress:  store.Progress{Status: store.Queued, Budget: s.Budget, Pace: s.Pace, Notes: hints(s.Model)},
	}, nil
}

func hints(model *problem.Model) (notes []store.Note) {
	for _, hint := range model.Hints {
		notes = append(notes, store.Note{Text: hint.Sentence()})
	}
	return notes
}

// UsualBudget returns the budget of a run that names none.
func UsualBudget(model *problem.Model) int {
	if model.IsSimulated {
		return DefaultSimulatedBudget
	}
	return DefaultBudget
}

// isProposer reports whether a method asks and is told.
func isProposer(name string) bool {
	method, _ := methods.Find(name) // an unknown one is not
	return method.NewProposer != nil
}

// CheckRegion refuses limits that do not fit a problem.
func CheckRegion(model *problem.Model, region []store.Limit) error {
	if err := trial.CheckRegion(model, region); err != nil {
		return &InputError{"filter", err}
	}
	return nil
}

// checkSolver catches a missing program before anything is stored or paid for.
func (s Spec) checkSolver() error {
	engine := simulator.Engine(s.Engine)
	switch {
	case engine != simulator.Local && engine != simulator.Slurm:
		return Refuse("engine", "engine must be local or slurm, not %q", s.Engine)
	case (!s.Model.IsSimulated || s.Model.IsManual) && engine == simulator.Slurm:
		return Refuse("engine", "engine slurm needs a problem with a [simulator] that has a command")
	case !s.Model.IsSimulated || s.Budget == 0:
		return nil
	}
	if _, err := s.Model.Runner(simulator.Local, os.TempDir()); err != nil {
		return &InputError{"problem", err}
	}
	if engine == simulator.Slurm {
		if err := simulator.SlurmAvailable(); err != nil {
			return &InputError{"engine", err}
		}
	}
	return nil
}

func (s Spec) checkBudget() error {
	if s.Budget == 0 && len(s.Reuse) > 0 {
		return nil
	}
	return checkBudget(s.Model, s.Budget)
}

// checkWorkers lets 0 pass, which asks for the default.
func checkWorkers(workers int) error {
	if workers < 0 || workers > MaxWorkers {
		return errWorkers(workers)
	}
	return nil
}

func errWorkers(workers int) error {
	return Refuse("workers", "workers must be from 1 to %d, not %d", MaxWorkers, workers)
}

func checkBudget(model *problem.Model, budget int) error {
	if budget < 1 || budget > MaxBudget {
		return Refuse("budget", "budget must be from 1 to %d evaluations, not %d", MaxBudget, budget)
	}
	// A run is held in memory, so a very wide problem gets a shorter one.
	width := len(model.Variables) + len(model.Objectives) + len(model.Constraints)
	if most := maxNumbers / width; budget > most {
		return Refuse("budget", "budget must be at most %d for a problem of this size, not %d", most, budget)
	}
	return nil
}

func checkPace(pace float64) error {
	if pace != 0 && !(pace >= leastPace && pace < math.Inf(1)) {
		return Refuse("pace", "pace must be at least %g evaluations a second, or 0 for full speed, not %g", leastPace, pace)
	}
	return nil
}

// CheckName refuses a name that is too long, or not on one line.
func CheckName(name string) error {
	if utf8.RuneCountInString(name) > maxNameLength || strings.ContainsFunc(name, unicode.IsControl) {
		return Refuse("name", "name must be one line of at most %d characters", maxNameLength)
	}
	return nil
}

package trial

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
)

// Unstated says that an earlier run cannot be reused until the user states a value.
type Unstated struct {
	Variable string
	message  string
}

func (u *Unstated) Error() string { return u.message }

// match translates the designs and outputs of an earlier run into those of a problem.
type match struct {
	earlier Earlier
	model   *problem.Model

	variables []int           // where each of the problem's stood in the earlier one; −1 for a new one
	assumed   []float64       // the new ones' values
	required  map[int]float64 // the values at which the solver now holds variables that are gone
	outputs   []int           // as variables

	then, now *simulator.Config // nil where a solver is not known
	changed   []string          // the solver's files that have changed since
	warnings  []string
}

// newMatch fails if the earlier run's results cannot hold for the problem at all.
func newMatch(earlier Earlier, model *problem.Model, sources simulator.Sources, stated map[string]Stated) (*match, error) {
	m := &match{earlier: earlier, model: model, required: map[int]float64{}}
	if model.IsSimulated {
		if err := m.compareSolvers(sources); err != nil {
			return nil, err
		}
		m.matchOutputs()
	}
	return m, m.matchVariables(stated)
}

func (m *match) warn(format string, args ...any) {
	m.warnings = append(m.warnings, fmt.Sprintf(format, args...))
}

// IsSameSolver reports whether two problem files run the same command on the same case, in whatever folder.
func IsSameSolver(a, b *problem.Solver) bool {
	x, errX := a.Config()
	y, errY := b.Config()
	return errX == nil && errY == nil && slices.Equal(x.Command, y.Command) && x.Protocol == y.Protocol && x.Case == y.Case
}

// compareSolvers takes a solver in another folder for the same only if all its files are.
func (m *match) compareSolvers(sources simulator.Sources) error {
	earlier := m.earlier
	if !earlier.Model.IsSimulated {
		return fmt.Errorf("%s had no solver, so it has no results of this problem's", earlier.Title())
	}
	then, now := earlier.Model.Source.Solver, m.model.Source.Solver
	hasDigests := len(earlier.Origin.Digests) > 0
	if hasDigests || then != nil && !earlier.IsTable {
		m.changed = sources.ChangedSince(earlier.CreatedAt, earlier.Origin.Digests)
	}
	if then != nil && now != nil {
		isCopy := hasDigests && sources != nil && len(m.changed) == 0
		if !IsSameSolver(then, now) || then.Folder() != now.Folder() && !isCopy {
			return fmt.Errorf("%s had another solver, from %s; if its results do hold, export its history with the quantities and start from that table",
				earlier.Title(), then.File)
		}
		m.then, _ = then.Config() // IsSameSolver has read both
		m.now, _ = now.Config()
	}
	switch {
	case len(m.changed) > 0:
		m.warn("The solver has changed since %s, in %s. That run's results may no longer hold.", earlier.Title(), Listed(m.changed))
	case earlier.Model.IsManual && now != nil && !earlier.IsTable:
		m.warn("The results of run %d were supplied by hand. They are taken to be what this solver would give.", earlier.ID)
	case then == nil && now != nil && !hasDigests && !earlier.IsTable:
		m.warn("Run %d was imported, and does not tell which solver it had. Its results are taken to be this one's.", earlier.ID)
	}
	return nil
}

// goesByPlace reports whether the solver knows two lists by their order alone, so that
// the names do not matter. If the solver has changed and so has the order of the same
// names, it was most likely changed to suit.
func (m *match) goesByPlace(then, now []string, protocols ...simulator.Protocol) bool {
	if m.now == nil || !slices.Contains(protocols, m.now.Protocol) || len(then) != len(now) {
		return false
	}
	for i, name := range now {
		if k := slices.Index(then, name); k >= 0 && k != i && len(m.changed) > 0 {
			return false
		}
	}
	return true
}

func (m *match) matchOutputs() {
	then, now := m.earlier.Model.OutputNames(), m.model.OutputNames()
	byPlace := m.goesByPlace(then, now, simulator.NOMAD, simulator.Dakota)
	for i, name := range now {
		k := slices.Index(then, name)
		switch {
		case m.now != nil && m.now.Protocol == simulator.Files:
			k = slices.IndexFunc(then, func(old string) bool { return reading(m.then, old) == reading(m.now, name) })
		case byPlace && (k < 0 || m.now.Protocol == simulator.NOMAD): // Dakota's results may have labels
			k = i
			if then[k] != name {
				m.warn("The output %s is taken to be %s of %s, which stood in its place.", name, then[k], m.earlier.Title())
			}
		}
		m.outputs = append(m.outputs, k)
	}
}

// reading returns where an output is read, without its name.
func reading(c *simulator.Config, output string) simulator.Reading {
	r := c.Read[slices.IndexFunc(c.Read, func(r simulator.Reading) bool { return r.Output == output })]
	r.Output = ""
	return r
}

// matchVariables goes by name. An unknown name in the place of one that is gone is that one, renamed.
func (m *match) matchVariables(stated map[string]Stated) error {
	then, now := m.earlier.Model.VariableNames(), m.model.VariableNames()
	byPlace := m.goesByPlace(then, now, simulator.NOMAD)
	m.assumed = make([]float64, len(now))
	for i, name := range now {
		k := slices.Index(then, name)
		_, isStated := stated[name]
		isRenamed := k < 0 && i < len(then) && !slices.Contains(now, then[i]) && len(now) >= len(then)
		if k != i && !isStated && (byPlace || isRenamed) {
			k = i
			m.warn("The variable %s is taken to be %s of %s, which stood in its place.", name, then[k], m.earlier.Title())
		}
		m.variables = append(m.variables, k)
		if k >= 0 {
			m.warnOfMovedLabels(m.earlier.Model.Variables[k], m.model.Variables[i])
		} else if err := m.assume(i, stated); err != nil {
			return err
		}
	}
	for k, name := range then {
		if m.model.IsSimulated && !slices.Contains(m.variables, k) {
			if err := m.require(k, name, stated); err != nil {
				return err
			}
		}
	}
	return nil
}

// labelsGoByPlace reports whether the solver gets a label's index, and still reads it as it did.
func (m *match) labelsGoByPlace(then, now solve.Variable) bool {
	return m.now != nil && m.now.Protocol == simulator.NOMAD && (len(m.changed) == 0 || then.IsLabelled() != now.IsLabelled())
}

func (m *match) warnOfMovedLabels(then, now solve.Variable) {
	shared := min(len(then.Labels), len(now.Labels))
	if m.labelsGoByPlace(then, now) && !slices.Equal(then.Labels[:shared], now.Labels[:shared]) {
		m.warn("The solver knows the labels of %s by their places, so %s of %s are taken to be %s.",
			now.Name, Listed(then.Labels[:shared]), m.earlier.Title(), Listed(now.Labels[:shared]))
	}
}

// assume finds the value that a new variable had in the earlier designs.
func (m *match) assume(i int, stated map[string]Stated) error {
	v := m.model.Variables[i]
	text, isStated := stated[v.Name]
	value, err := text.For(v)
	origin := "as you stated"
	switch {
	case isStated && err != nil:
		return &Unstated{v.Name, err.Error()}
	case isStated:
	case v.Baseline != nil:
		value, origin = *v.Baseline, "its baseline"
	case v.IsFixed():
		value, origin = v.Min, "its only value"
	default:
		return &Unstated{v.Name, fmt.Sprintf("%s had no variable %s; state the value that it had in those designs", m.earlier.Title(), v.Name)}
	}
	m.assumed[i] = value
	m.warn("The designs of %s are taken to have %s = %s, %s.", m.earlier.Title(), v.Name, v.Spell(value), origin)
	return nil
}

// require finds the value at which the solver now holds a variable that is gone.
func (m *match) require(k int, name string, stated map[string]Stated) error {
	v := m.earlier.Model.Variables[k]
	text, isStated := stated[name]
	value, err := text.For(v)
	switch {
	case isStated && err != nil:
		return &Unstated{name, err.Error()}
	case isStated:
	case v.IsFixed():
		value = v.Min
	default:
		return &Unstated{name, fmt.Sprintf("%s varied %s, which is no longer a variable; state the value that the solver now gives it", m.earlier.Title(), name)}
	}
	m.required[k] = value
	m.warn("The solver is taken to hold %s at %s, as in the designs reused from %s.", name, v.Spell(value), m.earlier.Title())
	return nil
}

// design translates a design, or gives the reason why it does not hold.
func (m *match) design(old []float64) (x []float64, reason string) {
	for k, v := range m.earlier.Model.Variables {
		if value, isRequired := m.required[k]; isRequired && old[k] != value {
			return nil, fmt.Sprintf("another value of %s than %s", v.Name, v.Spell(value))
		}
	}
	x = slices.Clone(m.assumed)
	for i, k := range m.variables {
		if k < 0 {
			continue
		}
		then, now := m.earlier.Model.Variables[k], m.model.Variables[i]
		x[i] = now.Tidy(old[k])
		if (then.IsLabelled() || now.IsLabelled()) && !m.labelsGoByPlace(then, now) {
			var err error
			if x[i], err = now.Parse(then.Spell(old[k])); err != nil {
				return nil, fmt.Sprintf("%s = %s", now.Name, then.Spell(old[k]))
			}
		}
		if now.IsLabelled() && !now.Allows(x[i]) {
			return nil, fmt.Sprintf("%s = %s", now.Name, then.Spell(old[k]))
		}
	}
	if m.model.IsSimulated && !m.model.HasHullOf(x, m.earlier.Model, old) {
		return nil, "a hull that its variables no longer give"
	}
	return x, ""
}

// translate gives NaN for the outputs that the earlier run did not have.
func (m *match) translate(old []float64) []float64 {
	outputs := make([]float64, len(m.outputs))
	for i, k := range m.outputs {
		outputs[i] = math.NaN()
		if k >= 0 && k < len(old) {
			outputs[i] = old[k]
		}
	}
	return outputs
}

// Listed names the first few items.
func Listed(items []string) string {
	const shown = 5
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}

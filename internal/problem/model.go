// Package problem reads, checks and evaluates problem files.
package problem

import (
	"slices"
	"sync"

	"github.com/hullfront/hullfront/internal/hull"
	"github.com/hullfront/hullfront/internal/problem/formula"
	"github.com/hullfront/hullfront/internal/solve"
)

// Model is a checked problem file, ready to evaluate. It is safe for concurrent use.
type Model struct {
	Source      Source           `json:"-"`
	Name        string           `json:"name"`
	Description string           `json:"description"`
	Variables   []solve.Variable `json:"variables"`
	Outputs     []Label          `json:"outputs"`    // of the simulator or the hull model
	Quantities  []Label          `json:"quantities"` // the file's, and then the outputs
	Objectives  []Objective      `json:"objectives"`
	Constraints []Constraint     `json:"constraints"`
	Surrogates  []Surrogate      `json:"surrogates"`
	IsSimulated bool             `json:"simulated"`    // an outside program gives the outputs
	IsManual    bool             `json:"manual"`       // that program is one that Hullfront cannot start: its results are told
	CanEvaluate bool             `json:"can_evaluate"` // false if that program is not on this machine
	Hull        *HullSummary     `json:"hull"`
	HullStudy   *hull.Study      `json:"-"`               // nil without a [hull] table
	Hints       []Fault          `json:"hints,omitempty"` // what is allowed, but most likely not meant
	// Signature is equal for problems that give the same values for the same
	// design, whatever their titles, units, bounds and baselines.
	Signature string `json:"signature"`

	compute                Compute
	program                *formula.Program
	quantities, objectives []formula.Register
	estimates              estimates
	keepsToList            []bool // by variable
	usedOutputs            []bool
	steps                  []step
	memories               sync.Pool
}

// Label is a name with its unit, which may be empty.
type Label struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
}

// Objective is something to make small, or large.
type Objective struct {
	Label
	Maximize bool `json:"maximize"`
}

// Signed turns a value in the objective's own sign into the one that methods
// minimise, and back.
func (o Objective) Signed(value float64) float64 {
	if o.Maximize {
		return -value
	}
	return value
}

// VariableNames lists them in order.
func (m *Model) VariableNames() (names []string) {
	for _, v := range m.Variables {
		names = append(names, v.Name)
	}
	return names
}

// OutputNames lists them in order.
func (m *Model) OutputNames() (names []string) {
	for _, output := range m.Outputs {
		names = append(names, output.Name)
	}
	return names
}

// Baseline returns the existing design, or nil unless every free variable gives one.
func (m *Model) Baseline() []float64 {
	if !slices.ContainsFunc(m.Variables, func(v solve.Variable) bool { return v.Baseline != nil }) {
		return nil
	}
	x := make([]float64, len(m.Variables))
	for i, v := range m.Variables {
		switch {
		case v.Baseline != nil:
			x[i] = *v.Baseline
		case v.IsFixed():
			x[i] = v.Min
		default:
			return nil
		}
	}
	return x
}

// Allows reports whether every variable of a design has a value that it can take.
func (m *Model) Allows(x []float64) bool {
	for i, v := range m.Variables {
		if !v.Allows(x[i]) {
			return false
		}
	}
	return true
}

// HasColumnsOf reports whether two problems name the same variables, objectives
// and constraints, so that their designs fit in one table.
func (m *Model) HasColumnsOf(other *Model) bool {
	return slices.EqualFunc(m.Variables, other.Variables, func(a, b solve.Variable) bool { return a.Name == b.Name && slices.Equal(a.Labels, b.Labels) }) &&
		slices.EqualFunc(m.Objectives, other.Objectives, func(a, b Objective) bool { return a.Name == b.Name && a.Maximize == b.Maximize }) &&
		slices.EqualFunc(m.Constraints, other.Constraints, func(a, b Constraint) bool { return a.Name == b.Name })
}

package problem

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
)

// Search returns the problem as methods see it. For a simulated problem, use SearchWith.
func (m *Model) Search() *solve.Problem { return m.SearchWith(m.compute) }

// SearchWith is Search with the outputs taken from the given function.
func (m *Model) SearchWith(compute Compute) *solve.Problem {
	p := &solve.Problem{Variables: slices.Clone(m.Variables), Objectives: len(m.Objectives), IsCostly: m.IsSimulated}
	p.Evaluate = func(ctx context.Context, x []float64) (f, g []float64, err error) {
		outputs, err := compute(ctx, x)
		if err != nil {
			return nil, nil, err
		}
		return m.Results(x, outputs)
	}
	if m.IsSimulated && len(m.Constraints) > 0 {
		p.Screen = m.screen
	}
	for _, c := range m.Constraints {
		p.Constraints = append(p.Constraints, c.Constraint)
	}
	return p
}

// withMemory runs the formulas. Missing outputs are NaN, and so is all that needs them.
func (m *Model) withMemory(x, outputs []float64, use func(memory []float64)) {
	memory, ok := m.memories.Get().(*[]float64)
	if !ok {
		memory = new(m.program.Memory())
	}
	inputs := (*memory)[copy(*memory, x):][:len(m.Outputs)]
	for i := copy(inputs, outputs); i < len(inputs); i++ {
		inputs[i] = math.NaN()
	}
	m.program.Run(*memory)
	use(*memory)
	m.memories.Put(memory)
}

// screen gives the residuals that need no output, and NaN for the others.
func (m *Model) screen(x []float64) (g []float64) {
	m.withMemory(x, nil, func(memory []float64) {
		g = m.appendResiduals(g, memory)
	})
	return g
}

// Partial is Results with NaN for all that needs an output which is NaN, or missing.
func (m *Model) Partial(x, outputs []float64) (f, g []float64) {
	m.withMemory(x, outputs, func(memory []float64) {
		for j, r := range m.objectives {
			f = append(f, m.Objectives[j].Signed(memory[r]))
		}
		g = m.appendResiduals(g, memory)
	})
	return f, g
}

// Uses reports whether an objective or a constraint depends on the i-th output.
func (m *Model) Uses(i int) bool { return m.usedOutputs[i] }

// IsPlainly reports whether the objective with the given name is just the i-th output.
func (m *Model) IsPlainly(name string, i int) bool {
	j := slices.IndexFunc(m.Objectives, func(o Objective) bool { return o.Name == name })
	return j >= 0 && int(m.objectives[j]) == len(m.Variables)+i
}

// OutputsWithUnits gives each output the unit of an objective that is just that output. A file states no other.
func (m *Model) OutputsWithUnits() []Label {
	outputs := slices.Clone(m.Outputs)
	for i := range outputs {
		if j := slices.IndexFunc(m.Objectives, func(o Objective) bool { return o.Unit != "" && m.IsPlainly(o.Name, i) }); j >= 0 {
			outputs[i].Unit = m.Objectives[j].Unit
		}
	}
	return outputs
}

// Results returns the objectives, all minimised, and the constraints' residuals
// of a design with the given outputs.
func (m *Model) Results(x, outputs []float64) (f, g []float64, err error) {
	values := make([]float64, 0, len(m.objectives)+len(m.Constraints))
	m.withMemory(x, outputs, func(memory []float64) {
		for j, r := range m.objectives {
			values = append(values, m.Objectives[j].Signed(memory[r]))
		}
		values = m.appendResiduals(values, memory)
		if slices.ContainsFunc(values, solve.NotFinite) {
			err = m.blame(memory)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	count := len(m.objectives)
	return values[:count:count], values[count:], nil
}

// blame names the first formula that went wrong, which is where to look.
func (m *Model) blame(memory []float64) error {
	first := m.steps[slices.IndexFunc(m.steps, func(s step) bool { return solve.NotFinite(memory[s.register]) })]
	if math.IsNaN(memory[first.register]) {
		return fmt.Errorf("%s is not a number (NaN)", first.what)
	}
	return fmt.Errorf("%s is infinite", first.what)
}

// QuantitiesAt returns the values of Model.Quantities, some of which may be NaN.
// The outputs are needed only for a simulated problem.
func (m *Model) QuantitiesAt(x, outputs []float64) []float64 {
	if !m.IsSimulated {
		outputs, _ = m.compute(context.Background(), x) // after a failure they count as missing
	}
	values := make([]float64, len(m.quantities))
	m.withMemory(x, outputs, func(memory []float64) {
		for i, r := range m.quantities {
			values[i] = memory[r]
		}
	})
	return values
}

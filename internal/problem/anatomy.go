package problem

import (
	"context"
	"math"

	"github.com/hullfront/hullfront/internal/problem/formula"
	"github.com/hullfront/hullfront/internal/solve"
)

// ComputeOutputs gives the outputs of the hull model, or none. It fails for a problem with a solver.
func (m *Model) ComputeOutputs(ctx context.Context, x []float64) ([]float64, error) {
	return m.compute(ctx, x)
}

// Anatomy lets a method compute what needs no output. The given function must find the outputs of an
// evaluated design without simulating it. A problem of formulas alone has none: there the formulas are the evaluation.
func (m *Model) Anatomy(outputs Compute) *solve.Anatomy {
	if len(m.Outputs) == 0 {
		return nil
	}
	a := &solve.Anatomy{
		Results: len(m.Objectives) + len(m.Constraints), Result: m.result,
		Outputs: outputs, Estimates: make([]*solve.Formula, len(m.Outputs)),
	}
	for i, r := range m.estimates.registers {
		a.Estimates[i] = new(m.isolate(m.estimates.program, 1, r))
	}
	return a
}

func (m *Model) result(j int) solve.Formula {
	if j < len(m.Objectives) {
		return m.isolate(m.program, m.Objectives[j].Signed(1), m.objectives[j])
	}
	return m.isolate(m.program, 1, m.Constraints[j-len(m.Objectives)].relation.Misses...)
}

// isolate returns the greatest of some registers of a program, times a sign, as a function of its own.
func (m *Model) isolate(program *formula.Program, sign float64, results ...formula.Register) solve.Formula {
	needed := program.Needs(results)
	part := program.Only(needed)
	memory := part.Memory()
	return solve.Formula{
		Needs: m.listOutputs(needed), IsSlow: part.CallsOut(),
		At: func(x, outputs []float64) float64 {
			copy(memory[copy(memory, x):], outputs)
			part.Run(memory)
			greatest := math.Inf(-1)
			for _, r := range results {
				greatest = max(greatest, memory[r])
			}
			return sign * greatest
		},
	}
}

// outputsNeeded lists the outputs on which a register of a program depends.
func (m *Model) outputsNeeded(program *formula.Program, result formula.Register) []int {
	return m.listOutputs(program.Needs([]formula.Register{result}))
}

// outputsAmong cuts the outputs' part from a mark for each register.
func (m *Model) outputsAmong(needed []bool) []bool { return needed[len(m.Variables):][:len(m.Outputs)] }

func (m *Model) listOutputs(needed []bool) (outputs []int) {
	for i, isNeeded := range m.outputsAmong(needed) {
		if isNeeded {
			outputs = append(outputs, i)
		}
	}
	return outputs
}

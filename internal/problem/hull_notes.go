package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/hull"
	"github.com/hullfront/hullfront/internal/solve"
)

// hullEdition goes into the signature of a problem with a hull, so that the results of different
// editions of the model are never taken for each other. The first edition had none.
const hullEdition = "hull model 2"

// compareEditions says how today's model differs from the first edition, by which a stored run goes on.
func (f *file) compareEditions(m *Model) []string {
	const (
		opening = "This run was made with an earlier hull model, and keeps that model's figures. "
		advice  = " For today's figures, start a new run from this one: its designs are then worked out again."
		slight  = 1e-3
	)
	today := *f
	today.isLegacy, today.faults = false, nil
	study := today.hullStudy(m)
	if study == nil {
		return []string{opening + "Today's refuses this hull: " + today.faults[0].Cause + "."}
	}
	then, now := m.HullStudy.Baseline(), study.Baseline()
	if math.Abs(now.ExpectedResistance/then.ExpectedResistance-1) < slight && math.Abs(now.Operability-then.Operability) < slight*then.Operability {
		return nil
	}
	return []string{fmt.Sprintf("%sToday's would differ: it gives the parent an expected resistance of %.4g kN, not %.4g kN.%s",
		opening, now.ExpectedResistance, then.ExpectedResistance, advice)}
}

// HullCheck is how far one design's resistance can be trusted.
type HullCheck struct {
	id      int
	warning string  // how it lies outside the method's range
	change  float64 // % of the parent's resistance in calm water
}

// CheckHull looks at the hull of a design that did not fail.
func (m *Model) CheckHull(e *solve.Evaluation) HullCheck {
	check := HullCheck{id: e.ID}
	if !m.Hull.isJudge {
		return check
	}
	if d, err := m.HullDesign(e.X); err == nil {
		check.warning, check.change = m.hullWarning(e.X, d), d.CalmChange()
	}
	return check
}

// HullWarnings says how a design lies outside the range of the resistance method, if it has a hull and is judged by that.
func (m *Model) HullWarnings(x []float64) []string {
	if m.Hull == nil || !m.Hull.isJudge {
		return nil
	}
	if d, err := m.HullDesign(x); err == nil && m.hullWarning(x, d) != "" {
		return []string{m.hullWarning(x, d)}
	}
	return nil
}

// hullWarning also covers the speeds at which formulas ask for the resistance.
func (m *Model) hullWarning(x []float64, d *hull.Design) (warning string) {
	m.withMemory(x, nil, func(memory []float64) {
		warning = d.Warning(slices.DeleteFunc(m.program.FirstArguments(hullResistance, memory), solve.NotFinite)...)
	})
	return warning
}

// HullCautions returns what must be said beside a front of some size, from the checks of some of its designs:
// the parent's warnings, the designs outside the method's range, and the best gain beside the known error.
func (m *Model) HullCautions(checks []HullCheck, size int) []string {
	if m.Hull == nil {
		return nil
	}
	cautions := slices.Clone(m.Hull.Warnings)
	if len(checks) == 0 || !m.Hull.isJudge {
		return cautions
	}
	if outside := slices.DeleteFunc(slices.Clone(checks), func(c HullCheck) bool { return c.warning == "" }); len(outside) > 0 && !m.Hull.IsOutside {
		among := fmt.Sprintf("the front's %d designs", size)
		if len(checks) < size {
			among = fmt.Sprintf("%d designs sampled from the front", len(checks))
		}
		cautions = append(cautions, fmt.Sprintf("The resistance of %d of %s is in doubt. %s",
			len(outside), among, strings.Replace(outside[0].warning, "This design", fmt.Sprint("Design ", outside[0].id), 1)))
	}
	best := slices.MinFunc(checks, func(a, b HullCheck) int { return cmp.Compare(a.change, b.change) })
	return append(cautions, m.Hull.Gain("The front's least", best.change))
}

// DescribeHull adds to a design's description what only the problem knows: its centre of gravity, and its warnings.
func (m *Model) DescribeHull(x []float64, d *hull.Design) *hull.Description {
	description := d.Describe()
	description.Caveat, description.Warnings = m.Hull.Caveat, []string{}
	if warning := m.hullWarning(x, d); warning != "" {
		description.Warnings = append(description.Warnings, warning)
	}
	if !m.Hull.isJudge {
		description.Gain = "By the hull model, and not the solver: " + description.Gain
	}
	if m.Hull.usesOperability {
		description.Gain += fmt.Sprintf(" This design's operability is %.1f%% of the time, against the parent's %.1f%%.",
			description.Design.Performance.Operability, description.Parent.Performance.Operability)
	}
	kg := m.hullKG(x)
	description.Design.Stability.KG, description.Parent.Stability.KG = kg, kg
	if baseline := m.Baseline(); baseline != nil {
		description.Parent.Stability.KG = cmp.Or(m.hullKG(baseline), kg)
	}
	return description
}

// hullKG is nil unless the problem gives it.
func (m *Model) hullKG(x []float64) (kg *float64) {
	m.withMemory(x, nil, func(memory []float64) {
		if r := m.Hull.formulas.kg; r != nil && !solve.NotFinite(memory[*r]) {
			kg = new(memory[*r])
		}
	})
	return kg
}

// HullEffect is what one variable does to the hull, with the others at their baselines.
type HullEffect struct {
	Variable string      `json:"variable"`
	Low      HullExtreme `json:"low"`
	High     HullExtreme `json:"high"`
}

// HullExtreme is the hull with a variable at one end of its range.
type HullExtreme struct {
	*hull.Glimpse
	Value   string `json:"value"`
	Failure string `json:"failure"` // why there is no hull
}

// HullEffects returns that of each variable that has any.
func (m *Model) HullEffects() []HullEffect {
	const most = 24
	effects := []HullEffect{}
	if m.Hull == nil {
		return effects
	}
	middle := make([]float64, len(m.Variables))
	for i, v := range m.Variables {
		middle[i] = v.At(0.5)
		if v.Baseline != nil {
			middle[i] = *v.Baseline
		}
	}
	for i, v := range m.Variables {
		low, high := slices.Clone(middle), slices.Clone(middle)
		low[i], high[i] = v.Min, v.Max
		if len(effects) == most || slices.Equal(m.Hull.formulas.shapeOf(low), m.Hull.formulas.shapeOf(high)) {
			continue
		}
		extreme := func(x []float64) HullExtreme {
			d, err := m.HullDesign(x)
			if err != nil {
				return HullExtreme{Value: v.Spell(x[i]), Failure: err.Error()}
			}
			return HullExtreme{Value: v.Spell(x[i]), Glimpse: d.Glimpse()}
		}
		effects = append(effects, HullEffect{v.Name, extreme(low), extreme(high)})
	}
	return effects
}

package auto

import (
	"encoding/json"
	"slices"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
)

// memory is what a brief search leaves for the next.
type memory struct {
	Steps     map[string]stepMemory  `json:"steps"`
	Estimates map[int]solve.Estimate `json:"estimates"` // their last verdicts, by output
}

// stepMemory is that of a model step. A process finds out which of many
// variables matter only over dozens of fits, which are too slow to repeat for each design.
type stepMemory struct {
	Learners []model.Memory `json:"learners"`
	Reserve  [][]float64    `json:"reserve"`
}

// learners lists them all, in a fixed order.
func (f *fitter) learners() (all []*model.Learner) {
	for j := range f.results {
		all = append(all, &f.results[j])
	}
	for i := range f.parts {
		all = append(all, &f.parts[i].plain, &f.parts[i].guided)
	}
	return all
}

func (r *recollection) modelSteps() map[string]*modelStep {
	steps := map[string]*modelStep{correcting.Step: r.corrector}
	for _, st := range r.schedule.steps {
		if m, ok := st.proposer.(*modelStep); ok {
			steps[st.Step] = m
		}
	}
	return steps
}

func (r *recollection) remember() {
	kept, hasFitted := memory{map[string]stepMemory{}, map[int]solve.Estimate{}}, false
	for name, m := range r.modelSteps() {
		step := stepMemory{Reserve: m.reserve}
		for _, l := range m.fitter.learners() {
			step.Learners = append(step.Learners, l.Memory())
		}
		kept.Steps[name], hasFitted = step, hasFitted || m.models != nil
	}
	for i, x := range r.anatomy.estimates {
		if x == nil {
			continue
		}
		if hasFitted {
			x.record.IsNeedless = x.guided == nil
		}
		kept.Estimates[i] = x.record
	}
	data, _ := json.Marshal(kept) // the next search can do without
	r.e.Remember(data)
}

// restore passes over whatever does not fit, as may a memory from another release.
func (r *recollection) restore() {
	var kept memory
	if json.Unmarshal(r.e.Memory(), &kept) != nil {
		return
	}
	for i, x := range r.anatomy.estimates {
		if record, ok := kept.Estimates[i]; ok && x != nil && record.Output == i && len(record.ErrorsWith) == len(record.ErrorsWithout) {
			x.record = record
		}
	}
	features := len(r.featuresOf([]*solve.Point{{U: make([]float64, r.n)}})[0])
	for name, m := range r.modelSteps() {
		step, learners := kept.Steps[name], m.fitter.learners()
		if len(step.Learners) != len(learners) {
			continue
		}
		for i, l := range learners {
			*l = step.Learners[i].Learner(features)
		}
		m.reserve = slices.DeleteFunc(step.Reserve, func(u []float64) bool { return len(u) != r.n })
	}
}

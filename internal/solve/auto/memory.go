package auto

import (
	"encoding/json"
	"slices"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
)

// stepMemory is what a brief search's model step leaves for the next. A process finds out which of many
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
	memories := map[string]stepMemory{}
	for name, m := range r.modelSteps() {
		memory := stepMemory{Reserve: m.reserve}
		for _, l := range m.fitter.learners() {
			memory.Learners = append(memory.Learners, l.Memory())
		}
		memories[name] = memory
	}
	data, _ := json.Marshal(memories) // the next search can do without
	r.e.Remember(data)
}

// restore passes over whatever does not fit, as may a memory from another release.
func (r *recollection) restore() {
	var memories map[string]stepMemory
	if json.Unmarshal(r.e.Memory(), &memories) != nil {
		return
	}
	features := len(r.featuresOf([]*solve.Point{{U: make([]float64, r.n)}})[0])
	for name, m := range r.modelSteps() {
		memory, learners := memories[name], m.fitter.learners()
		if len(memory.Learners) != len(learners) {
			continue
		}
		for i, l := range learners {
			*l = memory.Learners[i].Learner(features)
		}
		m.reserve = slices.DeleteFunc(memory.Reserve, func(u []float64) bool { return len(u) != r.n })
	}
}

package model

// Memory is what a Learner carries from one fit to the next, in a form that can be stored.
// It only gives the next fit a better start, so it may be lost or out of date.
type Memory struct {
	Fits     int             `json:"fits,omitempty"`
	Lineages []lineageMemory `json:"lineages,omitempty"`
}

type lineageMemory struct {
	MayBend       bool       `json:"may_bend"`
	IsLogarithmic bool       `json:"logarithmic"`
	Due           int        `json:"due"`
	Traits        traits     `json:"traits"` // nil before its first fit
	Bend          [3]float64 `json:"bend"`
}

// Memory returns what the learner has learnt.
func (l *Learner) Memory() Memory {
	m := Memory{Fits: l.fits}
	for _, line := range l.lineages {
		kept := lineageMemory{MayBend: line.mayBend, IsLogarithmic: line.isLogarithmic, Due: line.due}
		if g := line.last; g != nil {
			kept.Traits, kept.Bend = g.logTraits, [3]float64{g.warp.side, g.warp.pole, g.warp.knee}
		}
		m.Lineages = append(m.Lineages, kept)
	}
	return m
}

// Learner undoes Learner.Memory, for places of n coordinates. A memory that does not suit them gives a fresh one.
func (m Memory) Learner(n int) Learner {
	if len(m.Lineages) < 2 || m.Fits < 0 {
		return Learner{}
	}
	l := Learner{fits: m.Fits}
	for _, kept := range m.Lineages {
		line := &lineage{mayBend: kept.MayBend, isLogarithmic: kept.IsLogarithmic, due: kept.Due}
		if len(kept.Traits) == len(likeliestTraits(n)) {
			line.last = &Process{logTraits: kept.Traits, warp: warp{bend: bend{side: kept.Bend[0], pole: kept.Bend[1], knee: kept.Bend[2]}}}
		}
		l.lineages = append(l.lineages, line)
	}
	return l
}

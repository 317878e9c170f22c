package view

import (
	"slices"
	"time"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/store"
)

// Desk is what only a run whose results are told has.
type Desk struct {
	Pending    []Pending         `json:"pending,omitzero"` // by id
	Amendments []store.Amendment `json:"amendments,omitzero"`
}

// Design is what a user needs to evaluate one.
type Design struct {
	ID        int            `json:"id"`
	Variables map[string]any `json:"variables"` // numbers and labels, by name
}

// Pending is a design that has been handed out, and has no result yet.
type Pending struct {
	Design
	Step  string    `json:"step"`
	Since time.Time `json:"since"`
	X     []float64 `json:"-"`
}

// NewDesk takes the pending trials in any order.
func NewDesk(model *problem.Model, pending []store.Trial, amendments []store.Amendment) Desk {
	desk := Desk{Pending: []Pending{}, Amendments: amendments}
	for _, t := range pending {
		desk.Pending = append(desk.Pending, NewPending(model, t))
	}
	slices.SortFunc(desk.Pending, func(a, b Pending) int { return a.ID - b.ID })
	return desk
}

// NewPending spells out a trial that has been handed out.
func NewPending(model *problem.Model, t store.Trial) Pending {
	p := Pending{Design: Design{t.Number, map[string]any{}}, Step: t.Step, Since: t.StartedAt, X: t.X}
	for i, v := range model.Variables {
		p.Variables[v.Name] = t.X[i]
		if v.IsLabelled() {
			p.Variables[v.Name] = v.Spell(t.X[i])
		}
	}
	return p
}

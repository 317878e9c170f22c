package formula

import (
	"maps"
	"slices"
)

// Clone returns a copy in which more formulas can be compiled, without slowing the original.
func (p *Program) Clone() *Program {
	q := *p
	q.memory, q.isFixed, q.code = slices.Clip(p.memory), slices.Clip(p.isFixed), slices.Clip(p.code)
	q.sites, q.lookups = slices.Clip(p.sites), slices.Clip(p.lookups)
	q.constants, q.computed, q.places = maps.Clone(p.constants), maps.Clone(p.computed), maps.Clone(p.places)
	return &q
}

// Only returns a program with the same registers that computes just those that Needs has marked. It is only to be run.
func (p *Program) Only(needed []bool) *Program {
	q := *p
	q.code = slices.DeleteFunc(slices.Clone(p.code), func(in instruction) bool { return !needed[in.result] })
	return &q
}

// CallsOut reports whether the program calls a function given to Define, which may be slow.
func (p *Program) CallsOut() bool {
	return slices.ContainsFunc(p.code, func(in instruction) bool { return in.op == opExternal })
}

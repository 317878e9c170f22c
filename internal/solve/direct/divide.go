package direct

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
)

// probe is the pair of samples a third of a side below and above a box's centre.
type probe struct {
	side   int
	parts  [2]*cell
	values [2][]float64
}

// order sorts the probes of a box with the given values into groups. The groups
// are cut one after another, so the first keeps the largest parts; the sides of
// one group are cut at once.
type order func(centre []float64, probes []probe) [][]probe

// bestFirst is DIRECT's order, where a sample is as good as its least objective.
func bestFirst(_ []float64, probes []probe) [][]probe {
	return oneByOne(probes, floats.Min, 1)
}

// farthestFirst is MO-DIRECT's order: first the side whose nearer sample is
// farthest from the centre, in the space of the objectives.
func farthestFirst(centre []float64, probes []probe) [][]probe {
	return oneByOne(probes, func(values []float64) float64 { return floats.Distance(values, centre, 2) }, -1)
}

// oneByOne sorts probes by the lesser key of their samples, rising if sign is 1.
func oneByOne(probes []probe, key func([]float64) float64, sign int) [][]probe {
	slices.SortStableFunc(probes, func(a, b probe) int {
		return sign * cmp.Compare(min(key(a.values[0]), key(a.values[1])), min(key(b.values[0]), key(b.values[1])))
	})
	return slices.Collect(slices.Chunk(probes, 1))
}

// bySubfront is multiDIRECT's order: a side ranks with its better sample under
// nondominated sorting. More tied sides than the limit go by farthestFirst.
func bySubfront(limit int) order {
	return func(centre []float64, probes []probe) [][]probe {
		var samples [][]float64
		for _, p := range probes {
			samples = append(samples, p.values[:]...)
		}
		ranks := pareto.Ranks(samples)
		tied := make([][]probe, slices.Max(ranks)+1)
		for i, p := range probes {
			rank := min(ranks[2*i], ranks[2*i+1])
			tied[rank] = append(tied[rank], p)
		}
		var groups [][]probe
		for _, group := range tied {
			if len(group) > limit {
				groups = append(groups, farthestFirst(centre, group)...)
			} else if len(group) > 0 {
				groups = append(groups, group)
			}
		}
		return groups
	}
}

// division is the work on one selected box.
type division struct {
	box    *cell
	probes []probe
	parts  []*cell // the probes' parts, then the extra ones
	cuts   []uint8 // of the middle part
}

// divide samples the longest sides of the selected boxes in one batch, cuts
// them in the given order, and samples the extra parts in a second batch.
func (p *partition) divide(selected []*cell, sorted order, limit int) error {
	divisions := make([]division, len(selected))
	var sampled, extra []*cell
	for i, c := range selected {
		divisions[i] = p.plan(c)
		if c.point == nil {
			sampled = append(sampled, c)
		}
		sampled = append(sampled, divisions[i].parts...)
	}
	if err := p.sample(sampled, limit); err != nil {
		return err
	}
	p.calibrate()
	for i := range divisions {
		d := &divisions[i]
		p.value(d)
		extra = append(extra, d.cut(sorted(d.box.values, d.probes))...)
	}
	if err := p.sample(extra, limit); err != nil {
		return err
	}
	p.calibrate()
	for index := range p.levels {
		p.levels[index].release(p.iteration)
	}
	for i := range divisions {
		p.commit(&divisions[i])
	}
	return nil
}

func (p *partition) plan(c *cell) division {
	d := division{box: c}
	for _, side := range p.sides(c) {
		third := width(c.cuts[side] + 1)
		parts := [2]*cell{c.shifted(side, -third), c.shifted(side, third)}
		d.probes, d.parts = append(d.probes, probe{side: side, parts: parts}), append(d.parts, parts[:]...)
	}
	return d
}

func (c *cell) shifted(side int, by float64) *cell {
	part := &cell{centre: slices.Clone(c.centre)}
	part.centre[side] += by
	return part
}

// sample evaluates the centres, and fails with errShareSpent if they need more
// than the limit allows.
func (p *partition) sample(cells []*cell, limit int) error {
	for len(cells) > 0 {
		count := min(len(cells), limit-p.e.Spent())
		if count <= 0 {
			return errShareSpent
		}
		batch := make([][]float64, count)
		for i := range batch {
			batch[i] = cells[i].centre
		}
		points, err := p.e.Evaluate(batch)
		if err != nil {
			return err
		}
		for i, point := range points {
			cells[i].point = point
		}
		cells = cells[count:]
	}
	return nil
}

// value gives the box and its probes their values.
func (p *partition) value(d *division) {
	p.appoint(d)
	d.box.values = p.values(d.box.proxy)
	for i := range d.probes {
		for k, part := range d.probes[i].parts {
			d.probes[i].values[k] = p.values(part.proxy)
		}
	}
}

// appoint lets the worst of a division's points stand in for those that failed.
// The box's old stand-in serves only if they all did.
func (p *partition) appoint(d *division) {
	family := append([]*cell{d.box}, d.parts...)
	var worst *solve.Point
	if slices.ContainsFunc(family, func(c *cell) bool { return c.point.Failed() }) {
		points := make([]*solve.Point, len(family))
		for i, c := range family {
			points[i] = c.point
		}
		if worst = p.worst(points); worst.Failed() {
			worst = cmp.Or(d.box.proxy, worst)
		}
	}
	for _, c := range family {
		if c.proxy = c.point; c.point.Failed() {
			c.proxy = worst
		}
	}
}

// cut sizes the parts, group by group. A group of k sides makes a grid of 3ᵏ
// parts; it returns those off the axes, which no probe has sampled.
func (d *division) cut(groups [][]probe) (extra []*cell) {
	d.cuts = slices.Clone(d.box.cuts)
	for _, group := range groups {
		var grid []*cell
		for _, probe := range group {
			d.cuts[probe.side]++
			third := width(d.cuts[probe.side])
			for _, part := range grid {
				pair := []*cell{part.shifted(probe.side, -third), part.shifted(probe.side, third)}
				grid, extra = append(grid, pair...), append(extra, pair...)
			}
			grid = append(grid, probe.parts[:]...)
		}
		for _, part := range grid {
			part.cuts = slices.Clone(d.cuts)
		}
	}
	d.parts = append(d.parts, extra...)
	return extra
}

// commit replaces the box by its parts.
func (p *partition) commit(d *division) {
	p.appoint(d)
	d.box.cuts = d.cuts
	p.file(d.box)
	for _, part := range d.parts {
		part.parent = d.box.point
		p.cells = append(p.cells, part)
		p.file(part)
	}
}

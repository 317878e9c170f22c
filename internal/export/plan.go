package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/hull/lines"
	"github.com/hullfront/hullfront/internal/problem"
)

// The room for a body plan, within report.html's view box of 260 across.
const (
	planCentre, planReach = 134.0, 104.0
	planTop, planHeight   = 16.0, 170.0
	leastTickGap          = 26.0
)

// Hull is a design's shape beside its parent's.
type Hull struct {
	Sections, Parent lines.Body // from aft forwards
	Draught          float64
	Caption          string
}

// plan is a body plan in the picture's own coordinates. Its strings are paths.
type plan struct {
	Sections, Parent, Grid, Waterline string
	Heights, Breadths                 []tick
	Left, Base, Height                float64
}

// plans draws the marked designs' hulls, all at one scale so that they can be compared. A design without one gets nil.
func (r *Report) plans() []*plan {
	var widest, deck float64
	for _, d := range r.Marked {
		if d.Hull == nil {
			continue
		}
		for _, s := range slices.Concat(d.Hull.Sections, d.Hull.Parent) {
			widest, deck = max(widest, slices.Max(s.Y)), max(deck, slices.Max(s.Z))
		}
	}
	plans := make([]*plan, len(r.Marked))
	for i, d := range r.Marked {
		if d.Hull != nil {
			plans[i] = drawPlan(d.Hull, widest, deck)
		}
	}
	return plans
}

func drawPlan(h *Hull, widest, deck float64) *plan {
	const roomBelow = 30
	scale := min(planReach/widest, planHeight/deck)
	left, right, base := planCentre-widest*scale, planCentre+widest*scale, planTop+deck*scale
	level := func(z float64) string { return fmt.Sprintf("M%.1f %.1fH%.1f", left, base-z*scale, right) }
	p := &plan{
		Sections: outlines(h.Sections, base, scale), Parent: outlines(h.Parent, base, scale),
		Waterline: level(h.Draught), Left: left, Base: base, Height: base + roomBelow,
	}
	step := roundStep(leastTickGap / scale)
	for n := 0.0; n*step <= deck; n++ {
		p.Grid += level(n * step)
		p.Heights = append(p.Heights, tick{base - n*step*scale, problem.Rounded(n*step, 6)})
	}
	for n := 0.0; n*step <= widest; n++ {
		for _, x := range slices.Compact([]float64{planCentre - n*step*scale, planCentre + n*step*scale}) {
			p.Grid += fmt.Sprintf("M%.1f %gV%.1f", x, planTop, base)
			p.Breadths = append(p.Breadths, tick{x, problem.Rounded(n*step, 6)})
		}
	}
	return p
}

// outlines puts aft sections on the left and forward ones on the right, with the midship section on both sides.
func outlines(body lines.Body, base, scale float64) string {
	var path strings.Builder
	for j, s := range body {
		sides := []float64{-1, 1}
		if side := cmp.Compare(2*j, len(body)-1); side != 0 {
			sides = []float64{float64(side)}
		}
		for _, side := range sides {
			fmt.Fprintf(&path, "M%g %.1f", planCentre, base-s.Z[0]*scale)
			for i, z := range s.Z {
				fmt.Fprintf(&path, " %.1f %.1f", planCentre+side*s.Y[i]*scale, base-z*scale)
			}
		}
	}
	return path.String()
}

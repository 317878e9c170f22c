package export

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/hullfront/hullfront/internal/problem"
)

// The frame of a plot, within report.html's view box of 420 by 320.
const (
	plotLeft, plotRight = 68.0, 404.0
	plotTop, plotBottom = 12.0, 276.0
)

// plot is the front in two columns, in the picture's own coordinates.
type plot struct {
	X, Y     axis
	Dots     string // a path with one step of no length for each place that has a design
	Marks    []mark
	Baseline *mark
}

type mark struct {
	X, Y float64
	Text string
}

type axis struct {
	Title string
	Ticks []tick

	low, high, from, to float64
}

type tick struct {
	At   float64
	Text string
}

// coordinate reads one number of a design from its variables and its objectives in their own signs.
type coordinate struct {
	title string
	of    func(variables, objectives []float64) float64
}

// plots draws each pair of objectives, or a single one against the first variable.
func (r *Report) plots() (plots []plot) {
	if len(r.Front) == 0 {
		return nil
	}
	var coordinates []coordinate
	if v := r.Model.Variables[0]; len(r.Model.Objectives) == 1 {
		coordinates = append(coordinates, coordinate{Heading(v.Name, v.Unit), func(x, _ []float64) float64 { return x[0] }})
	}
	for j, o := range r.Model.Objectives {
		coordinates = append(coordinates, coordinate{axisTitle(o), func(_, f []float64) float64 { return f[j] }})
	}
	front := make([]Marked, len(r.Front))
	for i, e := range r.Front {
		front[i].Variables = e.X
		for j, o := range r.Model.Objectives {
			front[i].Objectives = append(front[i].Objectives, o.Signed(e.F[j]))
		}
	}
	for i, x := range coordinates {
		for _, y := range coordinates[i+1:] {
			plots = append(plots, r.plot(front, x, y))
		}
	}
	return plots
}

func axisTitle(o problem.Objective) string {
	if o.Maximize {
		return Heading(o.Name, o.Unit) + " · better →"
	}
	return "← better · " + Heading(o.Name, o.Unit)
}

func (r *Report) plot(front []Marked, x, y coordinate) plot {
	all := append([]Marked{}, front...)
	for _, d := range r.Marked {
		if len(d.Objectives) > 0 {
			all = append(all, d)
		}
	}
	marked := all[len(front):]
	if r.Baseline != nil {
		all = append(all, *r.Baseline)
	}
	p := plot{X: newAxis(x, all, plotLeft, plotRight), Y: newAxis(y, all, plotBottom, plotTop)}
	place := func(d Marked) mark {
		return mark{p.X.place(x.of(d.Variables, d.Objectives)), p.Y.place(y.of(d.Variables, d.Objectives)), d.Mark}
	}
	var dots strings.Builder
	drawn := map[mark]bool{}
	for _, d := range front {
		if m := place(d); !drawn[m] {
			drawn[m] = true
			fmt.Fprintf(&dots, "M%g %gh0", m.X, m.Y)
		}
	}
	p.Dots = dots.String()
	for _, d := range marked {
		p.Marks = append(p.Marks, place(d))
	}
	if r.Baseline != nil {
		p.Baseline = new(place(*r.Baseline))
	}
	return p
}

func newAxis(c coordinate, designs []Marked, from, to float64) axis {
	a := axis{Title: c.title, low: math.Inf(1), high: math.Inf(-1), from: from, to: to}
	for _, d := range designs {
		v := c.of(d.Variables, d.Objectives)
		a.low, a.high = min(a.low, v), max(a.high, v)
	}
	margin := 0.06 * cmp.Or(max(a.high-a.low, 1e-9*math.Abs(a.high)), 1)
	if a.low == a.high {
		margin = 0.06 * cmp.Or(math.Abs(a.high), 1)
	}
	a.low, a.high = a.low-margin, a.high+margin
	step := roundStep((a.high - a.low) / 6)
	for n := range 8 {
		if v := (math.Ceil(a.low/step) + float64(n)) * step; v <= a.high {
			a.Ticks = append(a.Ticks, tick{a.place(v), problem.Rounded(v, 12)})
		}
	}
	return a
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is no smaller.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

// place rounds to half a point, which is finer than a dot.
func (a axis) place(v float64) float64 {
	return math.Round(2*(a.from+(a.to-a.from)*(v-a.low)/(a.high-a.low))) / 2
}

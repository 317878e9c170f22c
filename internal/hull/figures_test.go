package hull

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/hull/lines"
)

var figures = flag.Bool("figures", false, "draw the figures of the manual")

// Colours that stand out from both white and black.
const grey, blue, orange = "#7d8590", "#2f81f7", "#d9730d"

const panelWidth, panelHeight, margin = 330.0, 230.0, 52.0

type figure struct {
	strings.Builder
	width, height float64
}

type axis struct {
	title           string
	low, high, step float64
}

// panel maps values to one cell of a figure.
type panel struct {
	*figure
	left, top float64
	x, y      axis
}

func (f *figure) panel(column, row int, title string, x, y axis) panel {
	p := panel{f, margin + float64(column)*(panelWidth+1.4*margin), 0.6*margin + float64(row)*(panelHeight+1.6*margin), x, y}
	f.width, f.height = max(f.width, p.left+panelWidth+margin/2), max(f.height, p.top+panelHeight+margin)
	const rule, label = `<path d="M%.1f %.1f%s%g" stroke="` + grey + `" stroke-opacity=".3"/>`, `<text x="%.1f" y="%.1f" text-anchor="%s">%.4g</text>` + "\n"
	for v := x.low; v < x.high+x.step/2; v += x.step {
		across, _ := p.place(v, 0)
		fmt.Fprintf(f, rule+label, across, p.top, "v", panelHeight, across, p.top+panelHeight+17, "middle", v)
	}
	for v := y.low; v < y.high+y.step/2; v += y.step {
		_, down := p.place(0, v)
		fmt.Fprintf(f, rule+label, p.left, down, "h", panelWidth, p.left-6, down+4, "end", v)
	}
	fmt.Fprintf(f, `<text x="%.1f" y="%.1f" font-weight="bold">%s</text>`, p.left, p.top-10, title)
	fmt.Fprintf(f, `<text x="%.1f" y="%.1f" text-anchor="middle">%s</text>`, p.left+panelWidth/2, p.top+panelHeight+36, x.title)
	fmt.Fprintf(f, `<text transform="translate(%.1f %.1f) rotate(-90)" text-anchor="middle">%s</text>`+"\n", p.left-36, p.top+panelHeight/2, y.title)
	return p
}

func (p panel) place(x, y float64) (across, down float64) {
	return p.left + panelWidth*(x-p.x.low)/(p.x.high-p.x.low), p.top + panelHeight*(p.y.high-y)/(p.y.high-p.y.low)
}

func (p panel) line(xs, ys []float64, colour string, width float64) {
	fmt.Fprintf(p, `<polyline fill="none" stroke="%s" stroke-width="%g" points="`, colour, width)
	for i := range xs {
		across, down := p.place(xs[i], ys[i])
		fmt.Fprintf(p, "%.1f,%.1f ", across, down)
	}
	p.WriteString("\"/>\n")
}

func (p panel) dot(x, y float64, colour string, radius float64) {
	across, down := p.place(x, y)
	fmt.Fprintf(p, `<circle cx="%.1f" cy="%.1f" r="%g" fill="%s"/>`+"\n", across, down, radius, colour)
}

func (p panel) note(x, y float64, text, colour string) {
	across, down := p.place(x, y)
	fmt.Fprintf(p, `<text x="%.1f" y="%.1f" fill="%s">%s</text>`+"\n", across, down, colour, text)
}

func (f *figure) save(t *testing.T, name string) {
	t.Helper()
	svg := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" `+
		`font-family="sans-serif" font-size="13" fill="%s">`+"\n%s</svg>\n", f.width, f.height, grey, f.String())
	if err := os.WriteFile(filepath.Join("..", "..", "docs", "pictures", "delft372-"+name), []byte(svg), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestDrawFigures(t *testing.T) {
	if !*figures {
		t.Skip("needs -figures")
	}
	resistanceFigure().save(t, "resistance.svg")
	motionsFigure().save(t, "motions.svg")
	frontFigure(t).save(t, "front.svg")
}

func resistanceFigure() *figure {
	f := &figure{}
	p := f.panel(0, 0, "Delft 372 in calm water", axis{"Froude number", 0.1, 0.8, 0.1}, axis{"Resistance, N", 0, 100, 20})
	var froudes, total, viscous []float64
	for froude := 0.15; froude < 0.801; froude += 0.005 {
		r := delftModel(froude)
		froudes, total, viscous = append(froudes, froude), append(total, r.Resistance), append(viscous, r.ViscousResistance)
	}
	p.line(froudes, viscous, grey, 1.5)
	p.line(froudes, total, blue, 2)
	for _, row := range measured("delft372-resistance.csv", "froude", "resistance") {
		p.dot(row[0], row[1], orange, 4)
	}
	p.note(0.12, 90, "— computed", blue)
	p.note(0.12, 82, "● measured", orange)
	p.note(0.6, 25, "viscous part", grey)
	return f
}

func motionsFigure() *figure {
	f := &figure{}
	scales := [3]axis{1: {"Heave / wave amplitude", 0, 2.5, 0.5}, 2: {"Pitch / wave slope", 0, 2.5, 0.5}}
	for row, froude := range []float64{0.3, 0.6} {
		curves := motionCurves(delftModel(froude))
		for column := 1; column <= 2; column++ {
			title := fmt.Sprintf("Delft 372: %s at Fn %g", motionNames[column], froude)
			p := f.panel(column-1, row, title, axis{"Wavelength / ship length", 0.5, 3, 0.5}, scales[column])
			p.line(curves[0], curves[column], blue, 2)
			for _, test := range measuredMotions(froude) {
				p.dot(test[0], test[column], orange, 4)
			}
			p.note(2.25, 2.3, "— computed", blue)
			p.note(2.25, 2.1, "● measured", orange)
		}
	}
	return f
}

func frontFigure(t *testing.T) *figure {
	f, s := &figure{}, must(New(Defaults(), hullfile.Delft372(), Options{}))
	front := search(t, s, "auto", 2000)
	p := f.panel(0, 0, "The front", axis{"Change in expected resistance, % (← better)", -7, 0, 1}, axis{"Change in operability, % (better →)", 0, 20, 5})
	for i := 0; i < len(front); i += 1 + len(front)/400 {
		p.dot(front[i].F[0], -front[i].F[1], blue, 1.5)
	}
	p.dot(0, 0, grey, 4)
	p.note(-1, 0.7, "parent", grey)
	last := len(front) - 1
	between := slices.IndexFunc(objectives(front), func(f []float64) bool { return f[1] < (front[0].F[1]+front[last].F[1])/2 })
	for n, design := range []int{0, between, last} {
		point, letter := front[design], string(rune('A'+n))
		p.dot(point.F[0], -point.F[1], orange, 4)
		p.note(point.F[0]+0.12, -point.F[1]-1.2, letter, orange)
		d := must(s.Design(point.X)).Describe()
		title := fmt.Sprintf("%s: resistance %+.1f%%, operability %+.1f%%", letter, point.F[0], -point.F[1])
		plan := f.panel((n+1)%2, (n+1)/2, title, axis{"Half-breadth, m (stern left, bow right)", -5, 5, 2.5}, axis{"Height, m", 0, 7, 1})
		plan.bodyPlan(d.Parent.BodyPlan, grey, 0.5)
		plan.bodyPlan(d.Design.BodyPlan, blue, 1.2)
		plan.line([]float64{-5, 5}, []float64{d.Draught, d.Draught}, orange, 1)
		t.Logf("%s: x = %.2f, %+v", letter, point.X, d.Design.Performance)
	}
	return f
}

func (p panel) bodyPlan(body lines.Body, colour string, width float64) {
	for j, section := range body {
		breadths := slices.Clone(section.Y)
		for i := range breadths {
			if j < len(body)/2 {
				breadths[i] *= -1
			}
		}
		p.line(breadths, section.Z, colour, width)
	}
}

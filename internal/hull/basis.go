package hull

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/hull/hydro"
	"github.com/hullfront/hullfront/internal/hull/lines"
)

// Basis is what a resistance rests on, and how far to trust it.
type Basis struct {
	Method     hydro.Method `json:"resistance_method"`
	Reason     string       `json:"resistance_reason"` // which method, and why
	Caveat     string       `json:"caveat"`            // goes beside every result shown to a user
	KnownError float64      `json:"known_error"`       // %: the mean against tank tests, within the method's range
	Warnings   []string     `json:"warnings"`          // of the parent's file, and of its form and speeds
	IsOutside  bool         `json:"outside_range"`     // the parent itself lies outside the method's range
}

const modesUnseen = "Holtrop's method sees the shape modes only through the main coefficients, so do not trust it to rank them. " +
	"Vary the dimensions instead, or hand the shapes to CFD."

// BesideSolver returns the basis of a study whose designs are judged by a solver, and not by the model's resistance.
func (s *Study) BesideSolver() Basis {
	b := s.Basis
	b.Caveat = "The solver judges these designs. The hull model gives their shapes and hydrostatics; its own resistance and motions, " +
		"on a design's page or as an estimate, are those of a concept-stage model. " + b.Reason
	b.Warnings = slices.Clone(s.parent.file.Warnings)
	return b
}

// method is what users are told of one. The errors are those that docs/measurements/hull.md gives.
type method struct {
	name        string
	mean, worst float64 // %
	limits      string
	ranges      func(f lines.Form, spacing float64) []span
	fastest     func(f lines.Form) float64 // Froude number
	slowest     float64
}

// span is the range of one parameter in which a method is known to work.
type span struct {
	name             string
	value, low, high float64
}

var knownMethods = map[hydro.Method]method{
	hydro.Michell: michell, hydro.Holtrop: holtrop,
	hydro.FirstMichell: {michell.name, 14, 30, michell.limits, michell.ranges, michell.fastest, michell.slowest},
}

var michell = method{
	name: "Michell's integral", mean: 7, worst: 18,
	limits: "It holds for slender hulls, and not for full ones.",
	ranges: func(f lines.Form, spacing float64) []span {
		spans := []span{
			{"the length over the beam", f.Length / f.Beam, 7, math.Inf(1)},
			{"the block coefficient", f.Block, 0, 0.6},
			{"the transom's share of the largest section", f.TransomArea / (f.Midship * f.Beam * f.Draught), 0, 0.25},
		}
		if spacing > 0 {
			spans = append(spans, span{"the spacing over the length", spacing / f.Length, 0.15, math.Inf(1)})
		}
		return spans
	},
	slowest: 0.2, fastest: func(lines.Form) float64 { return 1 },
}

// holtrop has the ranges of the ships behind the regression, by type: the fuller, the slower.
var holtrop = method{
	name: "Holtrop's method", mean: 7, worst: 14,
	limits: "It sees only the main dimensions and coefficients, so it cannot rank local changes of shape.",
	ranges: func(f lines.Form, _ float64) []span {
		return []span{
			{"the length over the beam", f.Length / f.Beam, 3.9, 9.5},
			{"the beam over the draught", f.Beam / f.Draught, 2.1, 4},
			{"the prismatic coefficient", f.Prismatic, 0.55, 0.85},
			{"the LCB", f.LCB, 0.45, 0.55},
		}
	},
	fastest: func(f lines.Form) float64 {
		switch {
		case f.Prismatic <= 0.67:
			return 0.45
		case f.Prismatic <= 0.75:
			return 0.3
		}
		return 0.24
	},
}

// chooseMethod goes by the user's word, or else by the parent's form and its top speed, in m/s.
func (p parent) chooseMethod(wanted string, speeds []float64) Basis {
	const (
		slender, fine   = 9, 0.6  // length over beam, and block coefficient
		fast, light     = 0.45, 7 // Froude number, and length over the cube root of the volume
		becauseOfMethod = "The resistance is by %s, %s."
	)
	f := p.Form
	froude := slices.Max(speeds) / math.Sqrt(hydro.Gravity*f.Length)
	form := fmt.Sprintf("(L/B %.1f, block coefficient %.2f)", f.Length/f.Beam, f.Block)
	choice, why := hydro.Michell, ""
	switch {
	case wanted != "auto":
		choice, why = hydro.Method(wanted), "as you chose"
	case p.condition.Spacing > 0:
		why = "which sees the interference between a catamaran's hulls"
	case f.Length/f.Beam >= slender && f.Block <= fine:
		why = "as the hull is slender " + form
	case froude > fast && f.Length/math.Cbrt(f.Volume) >= light:
		why = fmt.Sprintf("as the hull is light and fast (Froude number %.2f)", froude)
	default:
		choice, why = hydro.Holtrop, "as the hull is too full for thin-ship theory "+form
	}
	return p.basisOf(choice, fmt.Sprintf(becauseOfMethod, knownMethods[choice].name, why), speeds)
}

func (p parent) basisOf(choice hydro.Method, reason string, speeds []float64) Basis {
	m := knownMethods[choice]
	b := Basis{Method: choice, Reason: reason, KnownError: m.mean, Warnings: append([]string{}, p.file.Warnings...)}
	b.Caveat = fmt.Sprintf("This is a concept-stage model. %s %s Against tank tests it errs by %g%% on average, and by up to %g%%. "+
		"Confirm a chosen design by CFD or in a tank.", reason, m.limits, m.mean, m.worst)
	if beyond := m.beyond(p.Form, p.condition.Spacing, speeds); beyond != "" {
		b.Warnings, b.IsOutside = append(b.Warnings, m.warning("The hull", beyond)), true
	}
	if choice == hydro.Holtrop && p.condition.Spacing > 0 {
		b.Warnings = append(b.Warnings, "Holtrop's method is for monohulls. It takes each hull alone, so the spacing makes no difference to the resistance.")
	}
	return b
}

// beyond lists the ways in which a hull at some speeds lies outside the method's range. It is "" if there are none.
func (m method) beyond(f lines.Form, spacing float64, speeds []float64) string {
	if slices.Max(speeds) == 0 {
		return ""
	}
	critical := math.Sqrt(hydro.Gravity * f.Length)
	var ways []string
	for _, s := range append(m.ranges(f, spacing),
		span{"the Froude number", slices.Min(speeds) / critical, m.slowest, math.Inf(1)},
		span{"the Froude number", slices.Max(speeds) / critical, 0, m.fastest(f)}) {
		const rounding = 1e-3 // so that a design on a limit that the user has set is within it
		if s.value < s.low*(1-rounding) {
			ways = append(ways, fmt.Sprintf("%s is %.3g, below %g", s.name, s.value, s.low))
		} else if s.value > s.high*(1+rounding) {
			ways = append(ways, fmt.Sprintf("%s is %.3g, above %g", s.name, s.value, s.high))
		}
	}
	return strings.Join(ways, "; ")
}

func (m method) warning(subject, beyond string) string {
	return fmt.Sprintf("%s is outside the range of %s, so its resistance may be far out: %s.", subject, m.name, beyond)
}

// Warning says how a design lies outside the range of its method, at the study's speeds and any others, in kn. It is "" if it does not.
func (d *Design) Warning(knots ...float64) string {
	speeds := slices.Clone(d.study.speeds)
	for _, k := range knots {
		speeds = append(speeds, k*knot)
	}
	m := knownMethods[d.Method]
	if beyond := m.beyond(d.Form, d.Spacing, speeds); beyond != "" {
		return m.warning("This design", beyond)
	}
	return ""
}

// Gain sets a change in the resistance, in %, beside the model's known error. The subject is the design's, such as "Its".
func (b Basis) Gain(subject string, change float64) string {
	way, verdict := "below", ", so confirm the gain before you rely on it"
	if change > 0 {
		way = "above"
	}
	if change > -0.05 || -change > b.KnownError {
		verdict = ""
	}
	return fmt.Sprintf("%s resistance in calm water is %.1f%% %s the parent's. The known error of %s is %g%%%s.",
		subject, math.Abs(change), way, knownMethods[b.Method].name, b.KnownError, verdict)
}

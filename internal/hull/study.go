// Package hull studies changes to the shape of a monohull or a catamaran: their hydrostatics, their resistance
// and their seakeeping in head seas. The physics is of low order: it ranks concepts, and is no substitute for CFD or a tank.
package hull

import (
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/hull/hydro"
)

const knot = 1852.0 / 3600 // m/s

// Study is a family of shapes round a parent hull, and the service that they are
// judged in. It is safe for concurrent use.
//
// A shape is a list of numbers: one for each mode, and then one for each varied dimension.
type Study struct {
	Basis // the same for every design

	settings   Settings
	varied     []Dimension
	refinement int // multiplies every grid
	parent     parent
	space      *shapeSpace
	climate    climate
	speeds     []float64 // m/s
	shares     []float64 // of the time at each speed
	baseline   Performance
	recent     recentDesigns
}

// Options are the terms of a study besides its Settings.
type Options struct {
	Varied []string // keys of Dimensions
	// IsFirstEdition predicts the resistance as the first edition of the model did, for the runs that it made.
	IsFirstEdition bool
	// HasNoSpeeds replaces the settings' speeds, if they do not suit the hull, by a moderate one.
	HasNoSpeeds bool

	refinement int
}

// New builds a study of a hull. A refused setting gives a *hullfile.OptionError.
func New(settings Settings, file *hullfile.Hull, options Options) (*Study, error) {
	if err := settings.check(); err != nil {
		return nil, err
	}
	refinement := max(options.refinement, 1)
	p, err := launch(file, settings, refinement)
	if err != nil {
		return nil, err
	}
	s := &Study{settings: settings, refinement: refinement, parent: p, climate: newClimate(settings, p.Body.Length(), refinement)}
	if err := s.setSpeeds(options.HasNoSpeeds); err != nil {
		return nil, err
	}
	if err := s.vary(options.Varied); err != nil {
		return nil, err
	}
	s.Basis = p.chooseMethod(settings.Resistance, s.speeds)
	if options.IsFirstEdition {
		s.Basis = p.basisOf(hydro.FirstMichell, "The resistance is by Michell's integral, as in the release that made this run.", s.speeds)
	}
	if s.Method == hydro.Holtrop && settings.Modes > 0 {
		s.Warnings = append(s.Warnings, modesUnseen)
	}
	s.parent.condition.Method = s.Method
	if s.space, err = newShapeSpace(p.Body, p.condition.Draught, settings.Modes, settings.ShapeRange/100); err != nil {
		return nil, err
	}
	parent, err := s.Design(s.Parent())
	if err != nil {
		return nil, err
	}
	s.baseline, _ = s.sail(parent)
	return s, nil
}

func (s *Study) setSpeeds(mayReplace bool) error {
	const slowestFroude, moderateFroude = 0.02, 0.25
	length := s.parent.Body.Length()
	unit := math.Sqrt(hydro.Gravity*length) / knot
	s.settings.Speeds = slices.Clone(s.settings.Speeds)
	i := slices.IndexFunc(s.settings.Speeds, func(knots float64) bool { return knots < slowestFroude*unit || knots > fastestFroude*unit })
	if i >= 0 && !mayReplace {
		knots := s.settings.Speeds[i]
		return refuse("speeds", "%g kn is a Froude number of %.2g for a ship of %.4g m; the model takes %g to %g, or %.3g to %.3g kn",
			knots, knots/unit, length, slowestFroude, fastestFroude, slowestFroude*unit, fastestFroude*unit)
	} else if i >= 0 {
		s.settings.Speeds, s.settings.SpeedShares = []float64{math.Round(100*moderateFroude*unit) / 100}, nil
	}
	for _, knots := range s.settings.Speeds {
		s.speeds = append(s.speeds, knots*knot)
	}
	s.shares = normalised(s.settings.SpeedShares, len(s.speeds))
	return nil
}

// Modes returns the number of shape modes. Each runs from −1 to 1, and the parent is at 0.
func (s *Study) Modes() int { return len(s.space.modes) }

// Speeds returns those of the service, in kn.
func (s *Study) Speeds() []float64 { return slices.Clone(s.settings.Speeds) }

// Baseline returns the parent's performance.
func (s *Study) Baseline() Performance { return s.baseline }

// VarianceShares returns each mode's share of the variance of all shape changes, in per cent.
func (s *Study) VarianceShares() []float64 {
	shares := append([]float64{}, s.space.shares...)
	for m := range shares {
		shares[m] *= 100
	}
	return shares
}

// Performance is what one design achieves; Outputs gives the units.
type Performance struct {
	ResistanceChange   float64 `json:"resistance_change"`
	OperabilityChange  float64 `json:"operability_change"`
	BeamRatio          float64 `json:"beam_ratio"`
	ExpectedResistance float64 `json:"expected_resistance"`
	CalmResistance     float64 `json:"calm_resistance"`
	AddedResistance    float64 `json:"added_resistance"`
	Operability        float64 `json:"operability"`
	OverallBeam        float64 `json:"overall_beam"`
}

// Output names one of a design's values.
type Output struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	Unit  string `json:"unit"`
}

// Outputs declares the values of a Performance, in order.
func Outputs() []Output {
	return []Output{
		{"resistance_change", "Change in expected resistance", "%"},
		{"operability_change", "Change in operability", "%"},
		{"beam_ratio", "Overall beam over the parent's", ""},
		{"expected_resistance", "Expected total resistance", "kN"},
		{"calm_resistance", "Expected resistance in calm water", "kN"},
		{"added_resistance", "Expected added resistance in waves", "kN"},
		{"operability", "Operability", "% of the time"},
		{"overall_beam", "Overall beam", "m"},
	}
}

// Values lists the performance in the order of Outputs.
func (p Performance) Values() []float64 {
	return []float64{p.ResistanceChange, p.OperabilityChange, p.BeamRatio,
		p.ExpectedResistance, p.CalmResistance, p.AddedResistance, p.Operability, p.OverallBeam}
}

// Evaluate judges the design with a shape.
func (s *Study) Evaluate(shape []float64) (Performance, error) {
	d, err := s.Design(shape)
	if err != nil {
		return Performance{}, err
	}
	return d.Performance(), nil
}

// calm averages the calm-water resistance over the speeds, in kN.
func (s *Study) calm(d *Design) (resistance float64) {
	for u, speed := range s.speeds {
		resistance += s.shares[u] * d.ship().Resistance(speed).Total / 1000
	}
	return resistance
}

// sail averages over speeds and sea states, and also returns the passages by speed.
func (s *Study) sail(d *Design) (Performance, [][]Passage) {
	ship, p := d.ship(), Performance{CalmResistance: s.calm(d), OverallBeam: d.Spacing + d.beam}
	limits, passages := criteria(s.settings, ship), make([][]Passage, len(s.speeds))
	for u, responses := range ship.Responses(s.speeds, s.climate.waveNumbers) {
		passages[u] = s.climate.passages(responses, limits)
		for i, passage := range passages[u] {
			share := s.shares[u] * s.climate.states[i].share
			p.AddedResistance += share * passage.AddedResistance
			p.Operability += share * passage.Operability
		}
	}
	p.ExpectedResistance = p.CalmResistance + p.AddedResistance
	return p, passages
}

func (p Performance) against(parent Performance) Performance {
	p.ResistanceChange = 100 * (p.ExpectedResistance/parent.ExpectedResistance - 1)
	if parent.Operability > 0 {
		p.OperabilityChange = 100 * (p.Operability/parent.Operability - 1)
	}
	p.BeamRatio = p.OverallBeam / parent.OverallBeam
	return p
}

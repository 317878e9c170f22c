package hull

import (
	"cmp"
	"math"
	"math/cmplx"

	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/hull/hydro"
)

// Report is what one hull does at one speed, at the size of its file.
type Report struct {
	Displacement  float64 `json:"displacement"`   // kg
	Volume        float64 `json:"volume"`         // m³
	LCB           float64 `json:"lcb"`            // m, along the file's x
	WettedSurface float64 `json:"wetted_surface"` // m²
	Length        float64 `json:"length"`         // m, wetted

	Particulars map[string]float64 `json:"particulars"` // what formulas know as hull.length, hull.cb and so on
	File        *hullfile.Hull     `json:"file"`

	Speed             float64 `json:"speed"`      // m/s
	Resistance        float64 `json:"resistance"` // N
	ViscousResistance float64 `json:"viscous_resistance"`
	WaveResistance    float64 `json:"wave_resistance"` // N; Michell's is not calibrated
	Basis

	Responses []Response `json:"responses"`
}

// Response is the motion in one regular head wave.
type Response struct {
	WavelengthRatio float64 `json:"wavelength_ratio"` // over the wetted length
	Heave           float64 `json:"heave"`            // over the wave's amplitude
	Pitch           float64 `json:"pitch"`            // over the wave's slope
	AddedResistance float64 `json:"added_resistance"` // N per m² of amplitude
}

// Conditions are the terms of a Report, as in Settings.
type Conditions struct {
	Draught, Spacing, Gyradius float64
	Froude, Speed              float64 // either one; the speed is in m/s
	Water, Resistance          string
	Viscosity                  float64 // m²/s; 0 for the water's own
}

// Analyse reports on a hull as it is. A refused condition gives a *hullfile.OptionError.
func Analyse(file *hullfile.Hull, c Conditions) (Report, error) {
	const stickiest = 1e-3 // m²/s
	s := Defaults()
	s.Length, s.Draught, s.Spacing, s.Gyradius, s.Water = 0, c.Draught, c.Spacing, c.Gyradius, c.Water
	s.Resistance = cmp.Or(c.Resistance, s.Resistance)
	if err := cmp.Or(s.check(), Field{Key: "froude", Max: fastestFroude}.check(c.Froude), Field{Key: "viscosity", Max: stickiest}.check(c.Viscosity)); err != nil {
		return Report{}, err
	}
	// One hull can afford finer lines than the thousands of a search.
	p, err := launch(file, s, 3)
	if err != nil {
		return Report{}, err
	}
	critical := math.Sqrt(hydro.Gravity * p.Body.Length())
	if !(c.Speed >= 0 && c.Speed <= fastestFroude*critical) {
		return Report{}, refuse("speed", "%g m/s is not between 0 and %.4g, a Froude number of %g", c.Speed, fastestFroude*critical, fastestFroude)
	}
	speed := cmp.Or(c.Speed, c.Froude*critical)
	p.condition.Water.Viscosity = cmp.Or(c.Viscosity, p.condition.Water.Viscosity)
	basis := p.chooseMethod(s.Resistance, []float64{speed})
	p.condition.Method = basis.Method
	d := &Design{Afloat: p.Afloat, Condition: p.condition, Depth: p.depth()}
	ship := hydro.NewShip(p.Afloat, p.condition, 1)
	resistance := ship.Resistance(speed)
	return Report{
		Displacement: ship.Displacement(), Volume: ship.Hulls() * p.Hull.Volume, LCB: file.AlongFile(p.Hull.LCB),
		WettedSurface: ship.WettedSurface(), Length: p.Body.Length(), Particulars: d.Particulars(), File: file,
		Speed: speed, Resistance: resistance.Total, ViscousResistance: resistance.Viscous, WaveResistance: resistance.Wave, Basis: basis,
		Responses: responseCurves(ship, []float64{speed})[0],
	}, nil
}

// responseCurves returns, for each speed, the responses to waves of 0.5 to 3 lengths.
func responseCurves(ship *hydro.Ship, speeds []float64) [][]Response {
	var ratios, waveNumbers []float64
	for fortieths := 20.0; fortieths <= 120; fortieths++ {
		ratios = append(ratios, fortieths/40)
		waveNumbers = append(waveNumbers, 2*math.Pi/(fortieths/40*ship.Body.Length()))
	}
	curves := make([][]Response, len(speeds))
	for u, responses := range ship.Responses(speeds, waveNumbers) {
		for i, r := range responses {
			curves[u] = append(curves[u], Response{ratios[i], cmplx.Abs(r.Heave), cmplx.Abs(r.Pitch) / waveNumbers[i], r.AddedResistance})
		}
	}
	return curves
}

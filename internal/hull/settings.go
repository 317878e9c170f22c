package hull

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/hull/hydro"
)

// Settings are the terms of a study; Fields explains each. Start from Defaults:
// a zero is a value like any other.
type Settings struct {
	Length   float64 `toml:"length" json:"length"`
	Draught  float64 `toml:"draught" json:"draught"`
	Spacing  float64 `toml:"spacing" json:"spacing"`
	Gyradius float64 `toml:"gyradius" json:"gyradius"`
	Water    string  `toml:"water" json:"water"`

	Resistance string `toml:"resistance" json:"resistance"`

	Speeds      []float64 `toml:"speeds" json:"speeds"`
	SpeedShares []float64 `toml:"speed_shares" json:"speed_shares"`
	WaveHeights []float64 `toml:"wave_heights" json:"wave_heights"`
	WavePeriods []float64 `toml:"wave_periods" json:"wave_periods"`
	WaveShares  []float64 `toml:"wave_shares" json:"wave_shares"`

	MaxPitch              float64 `toml:"max_pitch" json:"max_pitch"`
	MaxBowAcceleration    float64 `toml:"max_bow_acceleration" json:"max_bow_acceleration"`
	MaxBridgeAcceleration float64 `toml:"max_bridge_acceleration" json:"max_bridge_acceleration"`
	BridgePosition        float64 `toml:"bridge_position" json:"bridge_position"`
	MaxDeckVelocity       float64 `toml:"max_deck_velocity" json:"max_deck_velocity"`
	DeckPosition          float64 `toml:"deck_position" json:"deck_position"`

	Modes      int     `toml:"modes" json:"modes"`
	ShapeRange float64 `toml:"shape_range" json:"shape_range"`
}

// Defaults returns the Delft 372 as a ship of 100 m, all year round in the North
// Pacific (sea states 2 to above 8, from Bales, 1983).
func Defaults() Settings {
	return Settings{
		Length: 100, Draught: 0.15, Spacing: 0.7, Gyradius: 0.782, Water: "salt", Resistance: "auto",

		Speeds:      []float64{18, 22, 26, 30},
		SpeedShares: []float64{},
		WaveHeights: []float64{0.3, 0.88, 1.88, 3.25, 5, 7.5, 11.5, 14},
		WavePeriods: []float64{7.5, 7.5, 8.8, 9.7, 13.8, 15.8, 18, 20},
		WaveShares:  []float64{4.1, 16.9, 27.8, 23.5, 16.3, 9.1, 2.2, 0.1},

		MaxPitch: 1.5, MaxBowAcceleration: 0.275,
		MaxBridgeAcceleration: 0.2, BridgePosition: 0.7,
		MaxDeckVelocity: 1, DeckPosition: 0.15,

		Modes: 4, ShapeRange: 35,
	}
}

// Field declares one setting, for forms and for checks.
type Field struct {
	Key     string   `json:"key"`
	Group   string   `json:"group"` // the heading that it goes under
	Label   string   `json:"label"`
	Unit    string   `json:"unit"`
	Help    string   `json:"help"`
	Default any      `json:"default"` // float64, int, []float64, or one of the Choices
	Min     float64  `json:"min"`     // of a number, or of each in a list
	Max     float64  `json:"max"`
	Choices []string `json:"choices,omitempty"`
}

// Fields declares the settings, in the order of a form.
func Fields() []Field { return Defaults().fields() }

// fields holds the values of s in place of the defaults.
func (s Settings) fields() []Field {
	const ship, service, limits, shape = "Ship", "Speeds and seas", "Motion limits", "Shape changes"
	const unscaled = "m, at the size of the file"
	return []Field{
		{"length", ship, "Length of the ship", "m", "The hull, draught, spacing and gyradius are scaled to this wetted length; 0 keeps the size of the file.", s.Length, 0, 1000, nil},
		{"draught", ship, "Draught", unscaled, "Height of the waterline above the lowest point of the hull.", s.Draught, 1e-4, 1e6, nil},
		{"spacing", ship, "Spacing of the hulls", unscaled, "Distance between the two centreplanes; 0 is a monohull.", s.Spacing, 0, 1e6, nil},
		{"gyradius", ship, "Pitch gyradius", unscaled, "Radius of gyration about the centre of gravity; 0 is a quarter of the wetted length, as is usual.", s.Gyradius, 0, 1e6, nil},
		{"water", ship, "Water", "", "Sets the density and viscosity, at 15 °C.", s.Water, 0, 0, []string{"salt", "fresh"}},
		{"resistance", ship, "Method for the resistance", "", "auto takes Michell's integral for catamarans and slender hulls, and Holtrop's regression for other monohulls.", s.Resistance, 0, 0, []string{"auto", "michell", "holtrop"}},

		{"speeds", service, "Speeds", "kn", "The speeds at which the ship sails, in head seas.", s.Speeds, 0.01, 200, nil},
		{"speed_shares", service, "Time at each speed", "%", "One share for each speed; leave it empty for equal shares.", s.SpeedShares, 0, 1e9, nil},
		{"wave_heights", service, "Significant wave heights", "m", "One height for each sea state.", s.WaveHeights, 0.001, 30, nil},
		{"wave_periods", service, "Modal wave periods", "s", "The period at the peak of each sea state's Bretschneider spectrum.", s.WavePeriods, 0.2, 30, nil},
		{"wave_shares", service, "Time in each sea state", "%", "One share for each sea state; leave it empty for equal shares.", s.WaveShares, 0, 1e9, nil},

		{"max_pitch", limits, "Pitch", "° RMS", "The ship cannot work when it pitches more than this.", s.MaxPitch, 0.001, 1000, nil},
		{"max_bow_acceleration", limits, "Acceleration at the bow", "g RMS", "Vertical, at the forward end of the wetted hull.", s.MaxBowAcceleration, 0.001, 1000, nil},
		{"max_bridge_acceleration", limits, "Acceleration at the bridge", "g RMS", "Vertical, where the crew works.", s.MaxBridgeAcceleration, 0.001, 1000, nil},
		{"bridge_position", limits, "Place of the bridge", "of the length", "From 0 at the stern to 1 at the bow.", s.BridgePosition, 0, 1, nil},
		{"max_deck_velocity", limits, "Velocity of the flight deck", "m/s RMS", "Vertical; give a large value if the ship has no flight deck.", s.MaxDeckVelocity, 0.001, 1000, nil},
		{"deck_position", limits, "Place of the flight deck", "of the length", "From 0 at the stern to 1 at the bow.", s.DeckPosition, 0, 1, nil},

		{"modes", shape, "Number of shape modes", "", "Each is one design variable; more modes allow finer changes of shape.", s.Modes, 0, mostModes, nil},
		{"shape_range", shape, "Range of the shape changes", "%", "The most that the first mode changes any half-breadth; the others are in proportion.", s.ShapeRange, 1, 50, nil},
	}
}

func refuse(key, format string, args ...any) error {
	return &hullfile.OptionError{Key: key, Cause: fmt.Sprintf(format, args...)}
}

// check covers what can be told without the offsets.
func (s Settings) check() error {
	for _, f := range s.fields() {
		if err := f.check(f.Default); err != nil {
			return err
		}
	}
	const mostSpeeds, mostSeaStates = 30, 400
	switch {
	case s.Length > 0 && s.Length < 0.1:
		return refuse("length", "%g m is too short; give at least 0.1, or 0 for the size of the offsets", s.Length)
	case len(s.Speeds) == 0 || len(s.Speeds) > mostSpeeds:
		return refuse("speeds", "give from 1 to %d speeds", mostSpeeds)
	case len(s.WaveHeights) == 0 || len(s.WaveHeights) > mostSeaStates:
		return refuse("wave_heights", "give from 1 to %d sea states", mostSeaStates)
	case len(s.WavePeriods) != len(s.WaveHeights):
		return refuse("wave_periods", "it has %d values, but wave_heights has %d", len(s.WavePeriods), len(s.WaveHeights))
	}
	if err := checkShares("speed_shares", s.SpeedShares, "speeds", len(s.Speeds)); err != nil {
		return err
	}
	return checkShares("wave_shares", s.WaveShares, "wave_heights", len(s.WaveHeights))
}

func (f Field) check(value any) error {
	switch v := value.(type) {
	case string:
		if !slices.Contains(f.Choices, v) {
			return refuse(f.Key, "%q is not %s", v, strings.Join(f.Choices, " or "))
		}
	case int:
		return f.check(float64(v))
	case float64:
		if inRange := v >= f.Min && v <= f.Max; !inRange {
			return refuse(f.Key, "%g is not between %g and %g", v, f.Min, f.Max)
		}
	case []float64:
		for _, each := range v {
			if err := f.check(each); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkShares(key string, shares []float64, of string, count int) error {
	switch {
	case len(shares) == 0:
		return nil
	case len(shares) != count:
		return refuse(key, "it has %d values, but %s has %d", len(shares), of, count)
	case slices.Max(shares) == 0:
		return refuse(key, "at least one share must be above 0")
	}
	return nil
}

func (s Settings) water() hydro.Water {
	if s.Water == "fresh" {
		return hydro.Fresh
	}
	return hydro.Salt
}

package problem

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/hull"
	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/table"
)

var (
	hullFiles   memo[*hullfile.Hull]
	hullStudies memo[*hull.Study]
)

// hullKey names a key of the [hull] table.
func hullKey(key string) place { return place{"hull", 0, key} }

// hullSection takes most of its keys from the hull model's own declaration.
func hullSection() section {
	s := section{name: "hull", most: 1, isSingle: true, numeric: []string{"table_length", "waterline_spacing", "baseline", "waterline"}}
	s.keys = slices.Concat([]string{"parent", "offsets", "units", "bow"}, s.numeric)
	for _, field := range hull.Fields() {
		s.keys = append(s.keys, field.Key)
		switch field.Default.(type) {
		case []float64:
			s.lists = append(s.lists, field.Key)
		case float64, int:
			s.numeric = append(s.numeric, field.Key)
		}
	}
	s.keys, s.numeric = append(s.keys, "kg"), append(s.numeric, "kg")
	for _, d := range hull.Dimensions {
		s.keys = append(s.keys, shapePrefix+d.Key)
	}
	return s
}

// HullSummary is what pages say of a problem's hull model.
type HullSummary struct {
	hull.Basis
	VarianceShares []float64          `json:"variance_shares"` // %, by mode
	Parent         map[string]float64 `json:"parent"`          // its particulars, as formulas name them
	Speeds         []float64          `json:"speeds"`          // kn

	formulas        *hullFormulas
	file            []byte // of the parent, unless it is built in
	isJudge         bool   // its resistance decides between designs, and not only a solver's
	usesOperability bool
}

// declareHull builds the [hull] table's study. The problem's first variables are its modes.
func (f *file) declareHull(m *Model) {
	if len(f.Tables["hull"]) == 0 {
		return
	}
	if !m.IsSimulated {
		for _, output := range hull.Outputs() {
			m.Outputs = append(m.Outputs, Label{output.Name, output.Unit})
		}
	}
	study := f.hullStudy(m)
	if study == nil {
		return
	}
	f.checkShapeVariables(m, study.Modes())
	judging := f.formulas("quantity", "objective", "constraint")
	if study.Baseline().Operability == 0 && operabilityChange.MatchString(judging) {
		f.fault(hullKey("wave_shares"), "the parent hull can work in none of these seas, so no change can be measured; "+
			"give time to a calmer sea state or ease the motion limits")
	}
	m.HullStudy, m.Hull = study, &HullSummary{
		Basis: study.Basis, VarianceShares: study.VarianceShares(), Parent: study.ParentParticulars(), Speeds: study.Speeds(),
		file: f.used[f.value(hullKey("offsets"))], isJudge: !m.IsSimulated || anyResistance.MatchString(judging),
		usesOperability: !m.IsSimulated && anyOperability.MatchString(judging),
	}
	if !m.Hull.isJudge {
		m.Hull.Basis = study.BesideSolver()
	}
	if m.IsSimulated {
		return
	}
	if f.isLegacy {
		m.Hull.Warnings = append(slices.Clone(study.Warnings), f.compareEditions(m)...)
	}
	m.compute = func(_ context.Context, x []float64) ([]float64, error) {
		d, err := m.HullDesign(x)
		if err != nil {
			return nil, err
		}
		return d.Performance().Values(), nil
	}
}

// HullDesign returns the hull of a design of a problem that has one.
func (m *Model) HullDesign(x []float64) (*hull.Design, error) {
	return m.HullStudy.Design(m.Hull.formulas.shapeOf(x))
}

// hullStudy returns nil after a fault.
func (f *file) hullStudy(m *Model) *hull.Study {
	before := len(f.faults)
	settings, parent := f.hullSettings(), f.hullParent()
	options := hull.Options{Varied: f.variedDimensions(), IsFirstEdition: f.isLegacy}
	isOwn := f.value(hullKey("offsets")) != "" || f.value(hullKey("parent")) == "merchant"
	if parent != nil {
		f.floatHull(&settings, parent, isOwn)
	}
	if f.value(hullKey("speeds")) == "" {
		options.HasNoSpeeds = isOwn || m.IsSimulated
		if named := f.namedSpeeds(); len(named) > 0 && len(settings.SpeedShares) == 0 && !f.isLegacy {
			settings.Speeds, options.HasNoSpeeds = named, false
		}
	}
	if len(f.faults) > before {
		return nil
	}
	// The entry keeps the parent alive, so no other can take its address.
	terms := []any{fmt.Sprintf("%p", parent), settings, options}
	study, err := hullStudies.get(nil, terms, func() (*hull.Study, error) { return hull.New(settings, parent, options) })
	if refused, ok := errors.AsType[*hullfile.OptionError](err); ok {
		key := refused.Key
		if key == "draught" && f.value(hullKey("waterline")) != "" {
			key = "waterline"
		}
		f.fault(hullKey(key), "%s", refused.Cause)
	} else if err != nil {
		f.fault(hullKey("offsets"), "%v", err)
	}
	return study
}

// hullParent reads the user's file, or gives a built-in hull. It returns nil after a fault.
func (f *file) hullParent() *hullfile.Hull {
	builtIn := f.value(hullKey("parent"))
	if f.value(hullKey("offsets"))+builtIn == "" && f.isLegacy {
		return hullfile.FirstDelft372()
	} else if f.value(hullKey("offsets")) == "" {
		parent, ok := hullfile.BuiltIn(builtIn)
		if !ok {
			f.fault(hullKey("parent"), "%q is not delft372 or merchant; for a hull of your own, give offsets", builtIn)
		}
		return parent
	}
	if builtIn != "" {
		f.fault(hullKey("parent"), "the parent is either built in or read from offsets; remove one of the two")
	}
	name, data, ok := f.attachment(hullKey("offsets"))
	if !ok {
		return nil
	}
	options := hullfile.Options{Units: strings.ToLower(f.value(hullKey("units"))), Bow: strings.ToLower(f.value(hullKey("bow"))), IsPlain: f.isLegacy}
	options.TableLength, _ = f.number(hullKey("table_length"))
	options.WaterlineSpacing, _ = f.number(hullKey("waterline_spacing"))
	if baseline, ok := f.number(hullKey("baseline")); ok {
		options.Baseline = &baseline
	}
	parent, err := ReadHull(name, data, options)
	if refused, ok := errors.AsType[*hullfile.OptionError](err); ok {
		for _, key := range refused.Keys() {
			f.fault(hullKey(key), "%s", refused.Cause)
		}
	} else if err != nil {
		f.fault(hullKey("offsets"), "%v", err)
	}
	return parent
}

// ReadHull reads a problem's hull, and remembers the last few, since a large mesh takes seconds.
func ReadHull(name string, data []byte, options hullfile.Options) (*hullfile.Hull, error) {
	if len(data) > table.MaxBytes {
		return nil, fmt.Errorf("%s is larger than the %d MB that a problem may keep: gzip it, or export it as binary STL", name, table.MaxBytes>>20)
	}
	terms, _ := json.Marshal(options) // a NaN is refused by Read
	return hullFiles.get(data, []any{name, string(terms)}, func() (*hullfile.Hull, error) { return hullfile.Read(name, data, options) })
}

// floatHull settles the draught, and keeps the Delft 372's measurements from passing for those of another hull.
func (f *file) floatHull(settings *hull.Settings, parent *hullfile.Hull, isOwn bool) {
	lacks := func(key string) bool { return f.value(hullKey(key)) == "" }
	waterline, hasWaterline := f.number(hullKey("waterline"))
	switch {
	case hasWaterline && !lacks("draught"):
		f.fault(hullKey("waterline"), "give either this or the draught")
	case hasWaterline:
		if settings.Draught = parent.Draught(waterline); settings.Draught <= 0 {
			f.fault(hullKey("waterline"), "%g leaves the hull dry; %s", waterline, parent.Heights())
		}
	case !isOwn || !lacks("draught"):
	case parent.Waterline != nil:
		settings.Draught = parent.Draught(*parent.Waterline)
	default:
		f.fault(hullKey("draught"), "your offsets need their draught, in m from their lowest point, or a waterline; %s", parent.Heights())
	}
	for key, value := range map[string]*float64{"length": &settings.Length, "spacing": &settings.Spacing, "gyradius": &settings.Gyradius} {
		if isOwn && lacks(key) {
			*value = 0
		}
	}
}

func (f *file) hullSettings() hull.Settings {
	given := map[string]any{}
	for _, field := range hull.Fields() {
		at := hullKey(field.Key)
		if f.value(at) == "" {
			continue
		}
		switch field.Default.(type) {
		case string:
			given[field.Key] = strings.ToLower(f.value(at))
		case []float64:
			given[field.Key] = f.numbers(at)
		case int:
			if number, ok := f.number(at); ok && (number != math.Trunc(number) || math.Abs(number) > 1e6) {
				f.fault(at, "must be a whole number from %g to %g", field.Min, field.Max)
			} else {
				given[field.Key] = number
			}
		default:
			given[field.Key], _ = f.number(at)
		}
	}
	// The default shares go with the default speeds and seas, not with the user's.
	for shares, values := range map[string]string{"speed_shares": "speeds", "wave_shares": "wave_heights"} {
		if given[values] != nil && given[shares] == nil {
			given[shares] = []float64{}
		}
	}
	settings := hull.Defaults()
	text, err := json.Marshal(given)
	if err = errors.Join(err, json.Unmarshal(text, &settings)); err != nil {
		f.fault(hullKey(""), "%v", err)
	}
	return settings
}

func (f *file) checkShapeVariables(m *Model, modes int) {
	if len(m.Variables) < modes {
		f.fault(hullKey("modes"), "%d modes need %d variables, and the problem has %d; for none, set modes = 0", modes, modes, len(m.Variables))
		return
	}
	for i, v := range m.Variables[:modes] {
		for key, bound := range map[string]float64{"min": v.Min, "max": v.Max} {
			if math.Abs(bound) > 1 {
				f.fault(place{"variable", i, key}, "the first %d variables are the hull's shape modes, which run from -1 to 1; "+
					"for larger changes raise its shape_range, and for none set modes = 0", modes)
			}
		}
	}
}

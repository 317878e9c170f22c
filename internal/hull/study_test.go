package hull

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/hull/hydro"
	"github.com/hullfront/hullfront/internal/hull/lines"
)

func TestParentIsAtZero(t *testing.T) {
	p := must(must(New(Defaults(), hullfile.Delft372(), Options{})).Evaluate(make([]float64, 4)))
	if p.ResistanceChange != 0 || p.OperabilityChange != 0 || p.BeamRatio != 1 {
		t.Errorf("the parent differs from itself: %+v", p)
	}
}

func TestShapesKeepTheirDisplacement(t *testing.T) {
	settings := Defaults()
	settings.Modes, settings.ShapeRange = mostModes, 50
	s := must(New(settings, hullfile.Delft372(), Options{}))
	for _, x := range corners(mostModes) {
		body := must(s.Design(x)).Body
		near(t, "volume", body.Volume(), s.parent.Body.Volume(), 1e-10)
		if slices.ContainsFunc(body, func(s lines.Section) bool { return slices.Min(s.Y) < 0 }) {
			t.Errorf("%v pinches the hull", x)
		}
	}
	shares := s.VarianceShares()
	near(t, "all the variance", floats.Sum(shares), 100, 1e-10)

	// The modes are orthogonal over the profile, and their mean squares are the variances.
	change := func(m int) []float64 {
		x := make([]float64, mostModes)
		x[m] = 0.1
		var weighted []float64
		for j, section := range s.space.deform(s.parent.Body, new(s.space.blend(x))) {
			for i, y := range section.Y {
				area := s.parent.Body.Strip(j) * (section.Z[min(i+1, heights)] - section.Z[max(i-1, 0)])
				weighted = append(weighted, (y-s.parent.Body[j].Y[i])*math.Sqrt(area))
			}
		}
		return weighted
	}
	first := change(0)
	for m := 1; m < mostModes; m++ {
		mode := change(m)
		near(t, "variance", floats.Dot(mode, mode)/floats.Dot(first, first), shares[m]/shares[0], 1e-6)
		if shares[m] > shares[m-1] || math.Abs(floats.Dot(mode, first)) > 1e-9*floats.Dot(first, first) {
			t.Errorf("mode %d is out of order, or not orthogonal to the first", m+1)
		}
	}
}

func TestModesDoNotDependOnScaleOrNumber(t *testing.T) {
	settings := Defaults()
	a := must(New(settings, hullfile.Delft372(), Options{}))
	settings.Length, settings.Modes = 61, 5
	b := must(New(settings, hullfile.Delft372(), Options{}))
	for m, mode := range a.space.modes {
		if !floats.EqualApprox(mode[:], b.space.modes[m][:], 1e-9) {
			t.Errorf("mode %d: %v, then %v", m+1, mode, b.space.modes[m])
		}
	}
}

func TestConcurrentEvaluationsAgree(t *testing.T) {
	s, designs := must(New(Defaults(), hullfile.Delft372(), Options{})), corners(4)
	got := make([]Performance, len(designs))
	var all sync.WaitGroup
	for i, x := range designs {
		all.Go(func() { got[i] = must(s.Evaluate(x)) })
	}
	all.Wait()
	again := must(New(Defaults(), hullfile.Delft372(), Options{}))
	for i, x := range designs {
		if want := must(again.Evaluate(x)); got[i] != want {
			t.Errorf("%v: %+v, then %+v", x, got[i], want)
		}
	}
}

func TestObjectivesAreSmooth(t *testing.T) {
	s := must(New(Defaults(), hullfile.Delft372(), Options{}))
	var operability []float64
	for v := -1.0; v <= 1; v += 0.02 {
		operability = append(operability, must(s.Evaluate([]float64{-0.5, v, v, 0.3})).OperabilityChange)
	}
	for i := 2; i < len(operability); i++ {
		step, last := operability[i]-operability[i-1], operability[i-1]-operability[i-2]
		if step == 0 || math.Abs(step-last) > 0.05 {
			t.Errorf("operability steps by %g after %g", step, last)
		}
	}
}

// A ship that rises and falls with the water moves by a quarter of the significant height, RMS.
func TestSeaOfARaft(t *testing.T) {
	settings := Defaults()
	settings.WaveHeights, settings.WavePeriods, settings.WaveShares = []float64{2, 4, 8}, []float64{9, 12, 15}, nil
	c := newClimate(settings, 5, 1)
	responses := slices.Repeat([]hydro.Response{{Heave: 1, AddedResistance: 1000}}, len(c.waveNumbers))
	passages := c.passages(responses, []criterion{{"heave", 1.5, func(r hydro.Response) float64 { return real(r.Heave) }}})
	for i, want := range []float64{100, 87.5, 12.5} {
		near(t, "limiting height", passages[i].LimitingHeight, 6, 0.001)
		near(t, "operability", passages[i].Operability, want, 0.002)
		near(t, "added resistance", passages[i].AddedResistance, settings.WaveHeights[i]*settings.WaveHeights[i]/8, 0.002)
	}
}

func TestRefusedSettingsNameTheirKey(t *testing.T) {
	for _, change := range []string{
		`"length": -1`, `"length": 0.001`, `"draught": 0`, `"draught": 5`, `"spacing": 0.2`, `"gyradius": 26`, `"water": "dry"`,
		`"speeds": []`, `"speeds": [90]`, `"speed_shares": [1]`, `"speed_shares": [0, 0, 0, 0]`,
		`"wave_heights": []`, `"wave_heights": [-1]`, `"wave_periods": [9]`,
		`"max_pitch": 0`, `"bridge_position": 70`, `"modes": -1`, `"resistance": "guess"`, `"shape_range": 80`,
	} {
		settings := Defaults()
		if err := json.Unmarshal([]byte("{"+change+"}"), &settings); err != nil {
			t.Fatal(err)
		}
		_, err := New(settings, hullfile.Delft372(), Options{})
		if refused, ok := errors.AsType[*hullfile.OptionError](err); !ok || !strings.HasPrefix(change, `"`+refused.Key+`"`) {
			t.Errorf("%s: got %v", change, err)
		}
	}
}

func TestRefusedDesigns(t *testing.T) {
	settings := Defaults()
	settings.Spacing = 0.25
	s := must(New(settings, hullfile.Delft372(), Options{}))
	for _, x := range [][]float64{{0}, {0, 0, 0, 1.5}, {math.NaN(), 0, 0, 0}, {1, 1, -1, 0}} {
		if _, err := s.Evaluate(x); err == nil {
			t.Errorf("%v was accepted", x)
		}
	}
}

func TestDeclarationsMatchTheirStructs(t *testing.T) {
	settings, fields := reflect.ValueOf(Defaults()), Fields()
	for i := range max(settings.NumField(), len(fields)) {
		tag := settings.Type().Field(i).Tag
		if f := fields[i]; f.Key != tag.Get("toml") || f.Key != tag.Get("json") || !reflect.DeepEqual(f.Default, settings.Field(i).Interface()) {
			t.Errorf("%+v declares %s", f, tag)
		}
	}
	p := must(must(New(Defaults(), hullfile.Delft372(), Options{})).Evaluate([]float64{1, 0, 0, 0}))
	performance, outputs := reflect.ValueOf(p), Outputs()
	for i := range max(performance.NumField(), len(outputs)) {
		if outputs[i].Name != performance.Type().Field(i).Tag.Get("json") || p.Values()[i] != performance.Field(i).Float() {
			t.Errorf("%+v is out of place", outputs[i])
		}
	}
}

func TestDescriptionAddsUpToTheObjectives(t *testing.T) {
	monohull := Defaults()
	monohull.Draught, monohull.Spacing, monohull.Gyradius, monohull.Speeds, monohull.SpeedShares = 1.0/16, 0, 0.25, []float64{8, 20}, []float64{1, 3}
	for _, s := range []*Study{must(New(Defaults(), hullfile.Delft372(), Options{})), must(New(monohull, wigley(), Options{}))} {
		x := []float64{-0.7, 0.4, 0.9, -0.2}
		var d Description
		if err := json.Unmarshal(must(json.Marshal(must(s.Design(x)).Describe())), &d); err != nil {
			t.Fatal(err)
		}
		if d.Design.Performance != must(s.Evaluate(x)) || d.Parent.Performance.BeamRatio != 1 || (d.Credit != "") != (s.settings.Spacing > 0) {
			t.Errorf("design %+v, parent %+v, credit %q", d.Design.Performance, d.Parent.Performance, d.Credit)
		}
		operability := 0.0
		for _, speed := range d.Design.Speeds {
			for i, passage := range speed.Passages {
				operability += passage.Operability * speed.Share * d.SeaStates[i].Share / 1e4
			}
		}
		near(t, "operability", operability, d.Design.Performance.Operability, 1e-9)
	}
}

func TestExportedOffsetsPerformAsTheDesign(t *testing.T) {
	s, x := must(New(Defaults(), hullfile.Delft372(), Options{})), []float64{-1, 1, 1, 1}
	var file bytes.Buffer
	if err := must(s.Design(x)).WriteOffsets(&file); err != nil {
		t.Fatal(err)
	}
	settings, c := Defaults(), s.parent.condition
	settings.Length, settings.Draught, settings.Spacing, settings.Gyradius = 0, c.Draught, c.Spacing, c.Gyradius
	want, got := must(s.Evaluate(x)), must(New(settings, must(hullfile.Read("design.csv", file.Bytes(), hullfile.Options{})), Options{})).baseline
	near(t, "resistance", got.ExpectedResistance, want.ExpectedResistance, 0.002)
	near(t, "operability", got.Operability, want.Operability, 0.005)
}

func TestOddOffsetsAreRefusedOrGiveNumbers(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(3, 4)), 0
	settings := Defaults()
	settings.Draught, settings.Spacing, settings.Gyradius, settings.Speeds = 0.5, 0, 1.5, []float64{20}
	for range 150 {
		var points []lines.Point
		for x := range 7 {
			for z := random.IntN(3); z <= 4; z++ {
				points = append(points, lines.Point{X: float64(x), Z: float64(z) / 4, Y: float64(random.IntN(4)) / 6})
			}
		}
		offsets, err := lines.New(points)
		if err != nil {
			continue
		}
		s, err := New(settings, &hullfile.Hull{Offsets: offsets, Units: "m"}, Options{})
		if err != nil {
			continue
		}
		accepted++
		if _, err := json.Marshal(must(s.Evaluate([]float64{1, -1, 1, -1}))); err != nil {
			t.Errorf("%v: %v", points, err)
		}
	}
	if accepted < 10 {
		t.Errorf("only %d were accepted", accepted)
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		must(New(Defaults(), hullfile.Delft372(), Options{}))
	}
}

func BenchmarkDescribe(b *testing.B) {
	s := must(New(Defaults(), hullfile.Delft372(), Options{}))
	for b.Loop() {
		must(s.Design([]float64{-0.7, 0.4, 0.9, -0.2})).Describe()
	}
}

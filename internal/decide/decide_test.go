package decide

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/hullfront/hullfront/internal/pareto"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed tries others

var (
	unset = math.NaN()
	plain = []Objective{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}, {Name: "e"}, {Name: "f"}}
	ship  = []Objective{{"resistance", "kN", false}, {"operability", "%", true}}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// curve samples a front at 1001 values of the first objective, so that index i is at i/1000.
func curve(second func(x float64) float64) (vectors [][]float64) {
	for i := range 1001 {
		x := float64(i) / 1000
		vectors = append(vectors, []float64{x, second(x)})
	}
	return vectors
}

func convex(x float64) float64   { return 1 - math.Sqrt(x) }
func concave(x float64) float64  { return 1 - x*x }
func straight(x float64) float64 { return 1 - x }

// stairs is disconnected: only the corners at 0, 0.2, 0.6 and 1 and short runs after them are nondominated.
func stairs(x float64) float64 {
	switch {
	case x < 0.2:
		return 1 - 0.1*min(x, 0.05)
	case x < 0.6:
		return 0.5 - 0.1*min(x-0.2, 0.05)
	case x < 1:
		return 0.2 - 0.1*min(x-0.6, 0.05)
	}
	return 0
}

// asShip turns a curve into 100 to 200 kN of resistance against 50 to 90% of operability.
func asShip(second func(float64) float64) *Set {
	vectors := curve(second)
	for _, f := range vectors {
		f[0], f[1] = 100+100*f[0], -(90 - 40*f[1])
	}
	return must(New(ship, vectors))
}

func sphere(count, objectives int, sign float64) (vectors [][]float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range count {
		f := make([]float64, objectives)
		for j := range f {
			f[j] = math.Abs(rng.NormFloat64())
		}
		vectors = append(vectors, floats.ScaleTo(f, sign/floats.Norm(f, 2), f))
	}
	return vectors
}

func TestKnownAnswers(t *testing.T) {
	for name, c := range map[string]struct {
		got  Choice
		want []int
		why  string
	}{
		"knee where the slope is -1":     {asShip(convex).Knees(3), []int{250}, "resistance 125 kN and operability 70%"},
		"knees of a broken front":        {asShip(stairs).Knees(5), []int{200, 600}, "These 2 designs"},
		"the best knee alone":            {asShip(stairs).Knees(1), []int{200}, "is a knee"},
		"no knee when concave":           {asShip(concave).Knees(3), []int{618}, "no knee"},
		"no knee when straight":          {asShip(straight).Knees(3), []int{500}, "no knee"},
		"weights reach the golden ratio": {must(asShip(concave).Weighted(nil)), []int{618}, "equal weights"},
		"weights: 3x = 1 - x²":           {must(asShip(concave).Weighted([]float64{3, 1})), []int{302}, "75% on resistance and 25% on operability"},
		"all weight on one":              {must(asShip(convex).Weighted([]float64{0, 2})), []int{1000}, "100% on operability"},
		"weights beside a gap":           {must(asShip(stairs).Weighted(nil)), []int{250}, "resistance 125 kN"},
		"levels met":                     {must(asShip(straight).Aspire([]float64{160, 66})), []int{500}, "operability at least 66%) by the widest margin"},
		"levels missed":                  {must(asShip(straight).Aspire([]float64{120, 66})), []int{300}, "misses resistance by 10 kN and operability by 4 points"},
		"levels on a concave part":       {must(asShip(concave).Aspire([]float64{150, 60})), []int{500}, "meets your levels"},
		"one level":                      {must(asShip(concave).Aspire([]float64{unset, 60})), []int{500}, "the best in resistance"},
		"one level in a gap":             {must(asShip(stairs).Aspire([]float64{unset, 75})), []int{600}, "operability 82%"},
		"one level out of reach":         {must(asShip(convex).Aspire([]float64{90, unset})), []int{0}, "No design has resistance at most 90 kN"},
		"no level":                       {must(asShip(straight).Aspire([]float64{unset, unset})), []int{500}, "equal weights"},
		"TOPSIS, symmetric":              {must(asShip(func(x float64) float64 { return math.Pow(convex(x), 2) }).TOPSIS(nil)), []int{250}, "closeness 0.75"},
		"TOPSIS, concave":                {must(asShip(concave).TOPSIS([]float64{1, 3})), []int{1000}, "closeness 0.75"},
		"TOPSIS, broken":                 {must(asShip(stairs).TOPSIS(nil)), []int{200}, "closeness 0.64"},
		"one for each piece":             {must(asShip(stairs).Representatives(4)), []int{25, 225, 625, 1000}, "resistance from 102.5 kN to 200 kN"},
		"the middle":                     {must(asShip(straight).Representatives(1)), []int{500}, "nearest the middle"},
	} {
		if !slices.Equal(c.got.Indices, c.want) || !strings.Contains(c.got.Why, c.why) {
			t.Errorf("%s: got %v, want %v and %q", name, c.got, c.want, c.why)
		}
	}
}

func TestFrontAgreesWithTheArchive(t *testing.T) {
	for m := 1; m <= 6; m++ {
		vectors := sphere(3000, m, 1)
		for _, f := range vectors {
			for j := range f {
				f[j] = math.Round(f[j] * 600 / float64(m*m)) // coarse enough for ties and dominated vectors
			}
		}
		seen := map[string]bool{}
		want := slices.DeleteFunc(pareto.Nondominated(vectors), func(i int) bool {
			key := fmt.Sprint(vectors[i])
			repeated := seen[key]
			seen[key] = true
			return repeated
		})
		if got := frontOf(vectors); !slices.Equal(got, want) {
			t.Errorf("%d objectives: got %d designs, want %d", m, len(got), len(want))
		}
	}
}

func TestKneeOfASphere(t *testing.T) {
	bulging := append(sphere(2000, 3, -1), slices.Repeat([]float64{-math.Sqrt(1.0 / 3)}, 3))
	if got := must(New(plain[:3], bulging)).Knees(3); len(got.Indices) != 1 || floats.Distance(bulging[got.Indices[0]], bulging[2000], 2) > 0.02 {
		t.Errorf("convex: got %v", got)
	}
	if got := must(New(plain[:3], sphere(2000, 3, 1))).Knees(3); !strings.Contains(got.Why, "no knee") {
		t.Errorf("concave: got %v", got)
	}
}

func everyRule(s *Set, weights, levels []float64) []Choice {
	return []Choice{s.Knees(3), must(s.Weighted(weights)), must(s.TOPSIS(weights)), must(s.Aspire(levels)), must(s.Representatives(3))}
}

// Small whole numbers give ties, duplicates, dominated designs and constant objectives.
func TestChoicesAreNondominatedAndIgnoreUnitsAndGoals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.IntRange(1, 6).Draw(t, "objectives")
		whole := func(least int) *rapid.Generator[[]float64] {
			return rapid.SliceOfN(rapid.Map(rapid.IntRange(least, 9), func(n int) float64 { return float64(n) }), m, m)
		}
		vectors := rapid.SliceOfN(whole(0), 1, 40).Draw(t, "vectors")
		weights, levels := whole(1).Draw(t, "weights"), whole(-3).Draw(t, "levels")
		scales := rapid.SliceOfN(rapid.SampledFrom([]float64{1e-3, 0.7, 1e6}), m, m).Draw(t, "scales")
		convert := func(f []float64) []float64 {
			converted := make([]float64, m)
			for j := range f {
				converted[j] = (f[j] - 4.3) * scales[j]
			}
			return converted
		}
		objectives, converted := slices.Clone(plain[:m]), make([][]float64, len(vectors))
		for i, f := range vectors {
			converted[i] = convert(f)
		}
		convertedLevels := convert(levels)
		for j := range objectives {
			if objectives[j].Maximise = j%2 == 0; levels[j] < -1 {
				levels[j], convertedLevels[j] = unset, unset
			}
			convertedLevels[j] = objectives[j].own(convertedLevels[j])
		}
		other := must(New(objectives, converted))
		got, front := everyRule(other, weights, convertedLevels), pareto.Nondominated(vectors)
		for rule, want := range everyRule(must(New(plain[:m], vectors)), weights, levels) {
			if !slices.Equal(got[rule].Indices, want.Indices) || len(want.Indices) == 0 {
				t.Fatalf("rule %d: got %v, want %v", rule, got[rule], want)
			}
			if slices.ContainsFunc(want.Indices, func(i int) bool { return !slices.Contains(front, i) }) {
				t.Fatalf("rule %d chose a dominated design: %v", rule, want)
			}
		}
		if words := fmt.Sprint(got, must(other.Rates(0, numbered{}))); strings.Contains(words, "NaN") || strings.Contains(words, "Inf") {
			t.Fatal(words)
		}
	})
}

func TestAConstantObjectiveChangesNoChoice(t *testing.T) {
	vectors := curve(convex)
	want := everyRule(must(New(plain[:2], vectors)), []float64{1, 2}, []float64{0.3, unset})
	for i := range vectors {
		vectors[i] = append(vectors[i], 7)
	}
	for rule, got := range everyRule(must(New(plain[:3], vectors)), []float64{1, 2, 3}, []float64{0.3, unset, 5}) {
		if !slices.Equal(got.Indices, want[rule].Indices) {
			t.Errorf("rule %d: got %v, want %v", rule, got, want[rule])
		}
	}
}

func TestBadRequestsSayWhy(t *testing.T) {
	s := asShip(convex)
	fault := func(_ any, err error) string { return fmt.Sprint(err) }
	for want, got := range map[string]string{
		"no designs":            fault(New(ship, nil)),
		"design 2":              fault(New(ship, [][]float64{{1, 2}, {unset, 1}})),
		"weight of operability": fault(s.Weighted([]float64{1, -1})),
		"above 0":               fault(s.TOPSIS([]float64{0, 0})),
		"one weight":            fault(s.TOPSIS([]float64{1})),
		"level of resistance":   fault(s.Aspire([]float64{math.Inf(1), 1})),
		"1 to 20":               fault(s.Representatives(0)),
		"no design 1002":        fault(s.Rates(1001, numbered{})),
		"tolerance of beam":     fault(Perturb([]float64{1}, []Tolerance{{"beam", -1, 0, nil}}, 8)),
		"needs 1 or more":       fault(Perturb([]float64{1}, []Tolerance{{"frames", 0.5, 1, nil}}, 8)),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOneDesign(t *testing.T) {
	want := Choice{[]int{0}, "This is the only design to choose from: resistance 1,234,568 kN and operability 0%."}
	if got := must(New(ship, [][]float64{{1234567.8, 0}})).Knees(1); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkRules(b *testing.B) {
	for _, m := range []int{2, 3, 6} {
		vectors, levels := sphere(10_000, m, 1), slices.Repeat([]float64{0.5}, m)
		s := must(New(plain[:m], vectors))
		for _, rule := range []struct {
			name string
			run  func()
		}{
			{"new", func() { must(New(plain[:m], vectors)) }},
			{"knees", func() { s.Knees(5) }},
			{"weighted", func() { must(s.Weighted(nil)) }},
			{"aspire", func() { must(s.Aspire(levels)) }},
			{"topsis", func() { must(s.TOPSIS(nil)) }},
			{"representatives", func() { must(s.Representatives(MaxRepresentatives)) }},
			{"rates", func() { must(s.Rates(0, numbered{})) }},
		} {
			b.Run(fmt.Sprint(rule.name, "/", m), func(b *testing.B) {
				for b.Loop() {
					rule.run()
				}
			})
		}
	}
}

package decide

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// numbered are rivals with only continuous variables.
type numbered struct{}

func (numbered) Title(index int) string { return fmt.Sprint("design ", index) }
func (numbered) Leap(int) string        { return "" }

func TestRatesInWords(t *testing.T) {
	var line, triangle [][]float64
	for i := range 41 {
		along := float64(i-20) / 20
		line = append(line, []float64{-along, 1000 + 100*along, -500 - 100*along})
		for k := range 41 - i {
			triangle = append(triangle, []float64{100 + float64(i), 200 + 4*float64(k), -300 - float64(i+k)})
		}
	}
	mixed := must(New([]Objective{{"trim", "deg", false}, {"cost", "$", false}, {"cargo", "t", true}}, line))
	surface := must(New([]Objective{{"fuel", "t", false}, {"cost", "$", false}, {"cargo", "t", true}}, triangle))
	kinked := asShip(func(x float64) float64 { return max(1-4*x, (1-x)/4) })
	sparse := must(New(ship, [][]float64{{100, -50}, {120, -70}, {200, -90}}))
	for _, c := range []struct {
		set              *Set
		index, objective int
		want             string
	}{
		{asShip(straight), 0, 0, "No feasible design has less resistance."},
		{asShip(straight), 2, 0, "This is almost the end of the front: at best there is 0.2% less resistance."},
		{asShip(straight), 500, 0, "1% less resistance costs about 0.6 points of operability."},
		{asShip(straight), 500, 1, "1 point more operability costs about 1.7% more resistance."},
		{kinked, 200, 0, "1% less resistance costs about 1.9 points of operability."},
		{kinked, 200, 1, "1 point more operability costs about 8.3% more resistance."},
		{asShip(stairs), 200, 0, "No rate for less resistance, since the front has a gap there. Next is design 50, with 12% less resistance and 20 points less operability."},
		{asShip(stairs), 400, 0, "A dominated design has no rates: design 250 is better, at no cost in any objective."},
		{asShip(concave), 0, 1, "No rate for more operability, since the front is too uneven there."},
		{sparse, 1, 1, "No rate for more operability, since too few designs lie that way. Next is design 2, with 20 points more operability and 67% more resistance."},
		{mixed, 20, 0, "0.1 deg less trim costs about 1% more cost, and brings 2% more cargo."},
		{surface, slices.IndexFunc(triangle, func(f []float64) bool { return f[0] == 110 && f[1] == 240 }), 0,
			"0.1% less fuel costs about 0.18% more cost, or else about 0.034% of cargo, with the rest held."},
	} {
		if got := must(c.set.Rates(c.index, numbered{}))[c.objective].Sentence; !strings.HasPrefix(got, c.want) {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

// tally holds the relative errors of the rates that were given, and how many were asked for.
type tally struct {
	errors []float64
	asked  int
}

func (c *tally) check(t *testing.T, name string, leastGiven, mostMedian, most95 float64) {
	t.Helper()
	slices.Sort(c.errors)
	given := float64(len(c.errors)) / float64(c.asked)
	median, high := c.errors[len(c.errors)/2], c.errors[len(c.errors)*95/100]
	t.Logf("%-24s %3.0f%% given, median error %4.1f%%, 95th percentile %4.1f%%, worst %4.1f%%", name, 100*given, 100*median, 100*high, 100*slices.Max(c.errors))
	if given < leastGiven || median > mostMedian || high > most95 {
		t.Errorf("%s: too few rates, or too wrong", name)
	}
}

// The truth is the chord of the closed form over the step that the sentence quotes.
func TestRatesOnCurves(t *testing.T) {
	zdt3 := func(x float64) float64 { return 1 - math.Sqrt(x) - x*math.Sin(10*math.Pi*x) }
	kinked := func(x float64) float64 { return max(1-6*x, 0.5-x, 0.2-0.2*x) }
	wavy := func(x float64) float64 { return 1 - x - 0.9*math.Sin(12*math.Pi*x)/(12*math.Pi) }
	for _, c := range []struct {
		name                           string
		shape                          func(float64) float64
		count, twins                   int
		noise                          float64
		leastGiven, mostMedian, most95 float64
	}{
		{"convex", convex, 200, 0, 0, 0.9, 0.01, 0.02},
		{"concave", concave, 200, 0, 0, 0.9, 0.01, 0.02},
		{"sparse", convex, 25, 0, 0, 0.6, 0.01, 0.03},
		{"near-duplicates", concave, 100, 4, 0, 0.85, 0.01, 0.03},
		{"noisy", convex, 300, 0, 0.005, 0.85, 0.1, 0.4},
		{"in pieces", zdt3, 1000, 0, 0, 0.6, 0.05, 0.15},
		{"kinked", kinked, 300, 0, 0, 0.85, 0.01, 0.05},
		{"wavy", wavy, 400, 0, 0, 0.6, 0.15, 0.4},
	} {
		var found tally
		for seed := range uint64(3) {
			rng := rand.New(rand.NewPCG(seed, 7))
			var vectors [][]float64
			for range c.count {
				x := rng.Float64()
				vectors = append(vectors, []float64{x, c.shape(x) + c.noise*rng.NormFloat64()})
				for range c.twins { // each far steeper or flatter from the first than the front is
					vectors = append(vectors, []float64{x - math.Pow(10, -4-4*rng.Float64()), c.shape(x) + math.Pow(10, -4-4*rng.Float64())})
				}
			}
			s := must(New(plain[:2], vectors))
			for _, i := range s.front {
				rate, x := must(s.Rates(i, numbered{}))[0], vectors[i][0]
				if found.asked++; rate.Changes != nil && !strings.Contains(rate.Sentence, "very little") {
					want := (c.shape(max(0, x-rate.Step)) - c.shape(x)) / rate.Step
					found.errors = append(found.errors, math.Abs(rate.Changes[1]/want-1))
				}
			}
		}
		found.check(t, c.name, c.leastGiven, c.mostMedian, c.most95)
	}
}

// On the unit sphere, a move is right if it ends on the sphere: the payer's true change follows from the others'.
func TestRatesOnSurfaces(t *testing.T) {
	for _, c := range []struct {
		name                           string
		count                          int
		sign, noise, hole              float64
		leastGiven, mostMedian, most95 float64
	}{
		{"concave sphere", 1000, 1, 0, 0, 0.9, 0.04, 0.15},
		{"convex sphere", 1000, -1, 0, 0, 0.9, 0.04, 0.15},
		{"sparse sphere", 80, 1, 0, 0, 0.8, 0.04, 0.15},
		{"noisy sphere", 1000, 1, 0.003, 0, 0.85, 0.1, 0.35},
		{"sphere in two pieces", 1000, 1, 0, 0.15, 0.85, 0.04, 0.15},
	} {
		rng := rand.New(rand.NewPCG(3, 4))
		truth := slices.DeleteFunc(sphere(c.count, 3, c.sign), func(f []float64) bool { return math.Abs(f[0]-0.5) < c.hole })
		var vectors [][]float64
		for _, f := range truth {
			vectors = append(vectors, floats.ScaleTo(make([]float64, 3), 1+c.noise*rng.NormFloat64(), f))
		}
		var found tally
		s := must(New(plain[:3], vectors))
		for _, i := range s.front[:min(200, len(s.front))] {
			rate := must(s.Rates(i, numbered{}))[0]
			found.asked += 1 + len(rate.Alternatives)
			if rate.Changes == nil || strings.Contains(rate.Sentence, "very little") {
				continue
			}
			for _, changes := range append(rate.Alternatives, rate.Changes) {
				end, payer := floats.AddScaledTo(make([]float64, 3), truth[i], rate.Step, changes), floats.MaxIdx(changes)
				want := c.sign*math.Sqrt(max(0, 1-floats.Dot(end, end)+end[payer]*end[payer])) - truth[i][payer]
				found.errors = append(found.errors, math.Abs(rate.Step*changes[payer]/want-1))
			}
		}
		found.check(t, c.name, c.leastGiven, c.mostMedian, c.most95)
	}
}

// This front, of MODIR+DFMO with γ = 0.5 after 2,000 evaluations, has stairs, gaps and near-duplicates.
// From design 1866 to its neighbour, the slope is 3,487.
func TestRatesOnTheCatamaranStayWithinTheFront(t *testing.T) {
	var vectors [][]float64
	rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile("testdata/catamaran.csv"))))).ReadAll())[1:]
	for _, row := range rows {
		vectors = append(vectors, []float64{must(strconv.ParseFloat(row[1], 64)), -must(strconv.ParseFloat(row[2], 64))})
	}
	s, given := must(New([]Objective{{"resistance", "%", false}, {"operability", "%", true}}, vectors)), 0
	for i, f := range vectors {
		for j, rate := range must(s.Rates(i, numbered{})) {
			if rows[i][0] == "1866" && j == 0 && rate.Changes != nil {
				t.Errorf("design 1866, at the end of the front, has a rate: %s", rate.Sentence)
			}
			if rate.Changes == nil {
				continue
			}
			given++
			end := s.scale([]float64{f[0] + rate.Step*rate.Changes[0], f[1] - rate.Step*rate.Changes[1]})
			nearest := s.scaled[s.nearest(end, func(int) bool { return true })]
			if end[j] < 0 || floats.Distance(end, nearest, 2) > 0.05 {
				t.Errorf("design %s: %q leads off the front", rows[i][0], rate.Sentence)
			}
		}
	}
	if t.Logf("%d of %d rates are given", given, 2*len(vectors)); given < len(vectors) {
		t.Error("most rates are left out")
	}
}

func TestChangesFromTheBaseline(t *testing.T) {
	var cases []struct {
		Name, Unit, Want string
		Base, Value      float64
	}
	if err := json.Unmarshal(must(os.ReadFile("testdata/changes.json")), &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		if got := Change(c.Name, c.Unit, c.Value, c.Base); got != c.Want {
			t.Errorf("%+v gives %q", c, got)
		}
	}
}

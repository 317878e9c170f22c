package insight_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/catalog"
	"github.com/hullfront/hullfront/internal/insight"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
)

// write makes a problem of the variables x1, x2 and so on, which share their bounds.
func write(t testing.TB, variables int, low, high float64, rest string, objectives ...string) *problem.Model {
	t.Helper()
	var text strings.Builder
	for k := range variables {
		fmt.Fprintf(&text, "[[variable]]\nname = 'x%d'\nmin = %g\nmax = %g\n", k+1, low, high)
	}
	for j, formula := range objectives {
		fmt.Fprintf(&text, "[[objective]]\nname = 'f%d'\ngoal = 'minimize'\nformula = '%s'\n", j+1, formula)
	}
	m, err := problem.Parse("name = 'Test'\n" + text.String() + rest)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func search(t testing.TB, m *problem.Model, name string, budget int) (study *insight.Study, front []*solve.Evaluation) {
	t.Helper()
	all, front := searchWithSeed(t, m, name, budget, 1)
	return insight.NewStudy(m, all), front
}

func searchWithSeed(t testing.TB, m *problem.Model, name string, budget int, seed uint64) (all, front []*solve.Evaluation) {
	t.Helper()
	method, _ := methods.Find(name)
	e, err := solve.Run(t.Context(), m.Search(), method, solve.Options{Budget: budget, Seed: seed, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range e.Points() {
		all = append(all, &p.Evaluation)
	}
	for _, p := range e.Front() {
		front = append(front, &p.Evaluation)
	}
	return all, front
}

const ishigami = "sin(x1) + 7*sin(x2)^2 + 0.1*x3^4*sin(x1)"

// wantShares also requires that the shares are called good, and that one of 0 is found to be all but that.
func wantShares(t *testing.T, d insight.Drivers, tolerance float64, shares ...float64) {
	t.Helper()
	if d.Trust != insight.Good {
		t.Fatal(d.Verdict)
	}
	for k, want := range shares {
		t.Logf("x%d has %.3f", k+1, d.Effects[k].Share)
		if miss := math.Abs(d.Effects[k].Share - want); miss > tolerance || want == 0 && miss > 0.005 {
			t.Errorf("x%d has the share %.3f, not %.3f. %s", k+1, d.Effects[k].Share, want, d.Verdict)
		}
	}
}

// Auto crowds its designs round the minima, and leaves gaps that differ from seed to seed.
func TestIshigamisIndicesAndMainEffect(t *testing.T) {
	m := write(t, 4, -math.Pi, math.Pi, "", ishigami)
	for seed, method := range []string{"sample", "auto", "auto", "auto"} {
		t.Run(method, func(t *testing.T) {
			all, _ := searchWithSeed(t, m, method, 300, uint64(seed))
			d := insight.NewStudy(m, all).Drivers(insight.Outputs(m)[0])
			wantShares(t, d, 0.01, 0.558, 0.442, 0.244, 0)
			for i, x := range d.Effects[1].Values {
				if want := 7 * math.Pow(math.Sin(x), 2); math.Abs(d.Effects[1].Means[i]-want) > 0.3 {
					t.Errorf("at x2 = %.2f the mean is %.2f, not %.2f", x, d.Effects[1].Means[i], want)
				}
			}
		})
	}
}

// Sobol's g is the product of (|4x − 2| + a)/(1 + a). Each factor has the mean 1 and the variance v = 1/(3(1 + a)²),
// so with P = Π(1 + v) a variable's total index is v·P/((1 + v)(P − 1)).
func TestSobolsFunctionWithKinksFromASearch(t *testing.T) {
	var factors []string
	var shares []float64
	product := 1.0
	for k, a := range []float64{0, 1, 4.5, 9} {
		v := 1 / (3 * (1 + a) * (1 + a))
		factors = append(factors, fmt.Sprintf("(abs(4*x%d - 2) + %g)/%g", k+1, a, 1+a))
		shares, product = append(shares, v/(1+v)), product*(1+v)
	}
	floats.Scale(product/(product-1), shares)
	m := write(t, 5, 0, 1, "", strings.Join(factors, " * "))
	study, _ := search(t, m, "auto", 300)
	wantShares(t, study.Drivers(insight.Outputs(m)[0]), 0.05, append(shares, 0)...)
}

// Each set of designs is fitted perfectly, and misses the ramp that makes most of the variance.
func TestDesignsThatLeavePartOfTheBoxOutAreNeverCalledGood(t *testing.T) {
	m := write(t, 4, 0, 1, "", "x1 + x2 + x3 + x4 + 100*max(0, x1 - 0.6)*max(0, x2 - 0.6)")
	sampled, _ := searchWithSeed(t, m, "sample", 200, 1)
	var lines []*solve.Evaluation
	for i := range 60 {
		x := []float64{0.2, 0.3, 0.1, 0.4}
		x[i%4] = float64(i/4) / 14
		lines = append(lines, new(m.Search().Assess(t.Context(), x)))
	}
	for says, designs := range map[string][]*solve.Evaluation{
		"leave out a wide part of the range of x1": slices.DeleteFunc(sampled, func(e *solve.Evaluation) bool { return e.X[0] > 0.6 }),
		"leave much of the box unexplored":         lines,
	} {
		if d := insight.NewStudy(m, designs).Drivers(insight.Outputs(m)[0]); d.Trust == insight.Good || !strings.Contains(d.Verdict, says) {
			t.Errorf("the verdict is %q, which was to say that they %s", d.Verdict, says)
		}
	}
}

func TestNothingIsSaidOfNoiseOrOfAHandfulOfDesigns(t *testing.T) {
	noise := write(t, 5, 0, 1, "", "sin(1e5*(x1 + 1.3*x2 + 1.7*x3 + 2.3*x4 + 2.9*x5))")
	for m, budgets := range map[*problem.Model][]int{noise: {15, 20, 30, 60, 130}, write(t, 5, 0, 1, "", "x1"): {1, 14}} {
		for _, budget := range budgets {
			study, _ := search(t, m, "sample", budget)
			if d := study.Drivers(insight.Outputs(m)[0]); d.Trust != insight.TooFew || len(d.Effects) > 0 {
				t.Errorf("from %d designs: %s", budget, d.Verdict)
			}
		}
	}
}

func TestLabelsAndConstraintsHaveDriversToo(t *testing.T) {
	// The label adds 0, 1 or 0 with the variance 2/9, and x1 has 1/12.
	m := write(t, 2, 0, 1, `[[variable]]
		name = "material"
		values = ["steel", "aluminium", "glass"]
		properties = { extra = [0, 1, 0] }
		[[constraint]]
		name = "room"
		formula = "x2 <= 0.9"`, "x1 + material.extra")
	study, _ := search(t, m, "sample", 40)
	for i, want := range [][]float64{{3.0 / 11, 0, 8.0 / 11}, {0, 1, 0}} {
		d := study.Drivers(insight.Outputs(m)[i])
		isClose := func(e insight.Effect, share float64) bool { return math.Abs(e.Share-share) < 0.02 }
		if d.Trust != insight.Good || !slices.EqualFunc(d.Effects, want, isClose) {
			t.Errorf("%s: %s %v", d.Name, d.Verdict, d.Effects)
		}
	}
}

// On the true front x1 runs from 0 to 1, x2 is 0.3, x3 is 1, and x4 is as low as the first constraint allows.
func TestTheFrontsRolesAndLimits(t *testing.T) {
	const rest = " + (x2 - 0.3)^2 - x3 + x4"
	m := write(t, 4, 0, 1, "[[constraint]]\nname = 'tight'\nformula = 'x4 >= 0.6'\n[[constraint]]\nname = 'slack'\nformula = 'x1 + x2 <= 1.8'",
		"x1"+rest, "(1 - x1)^2"+rest)
	study, front := search(t, m, "boostdms", 3000)
	along := study.AlongFront(front)
	var roles []insight.Role
	for _, c := range along.Variables {
		roles = append(roles, c.Role)
	}
	if !slices.Equal(roles, []insight.Role{insight.TradeOff, insight.StaysPut, insight.AtBound, insight.StaysPut}) ||
		!strings.HasPrefix(along.Variables[0].Verdict, "Lower goes with better f1") {
		t.Errorf("the roles are %v: %s", roles, along.Variables[0].Verdict)
	}
	var limits []string
	for _, l := range along.Limits {
		limits = append(limits, l.Name)
	}
	if slices.Sort(limits); !slices.Equal(limits, []string{"tight", "x3"}) {
		t.Errorf("the limits are %v; %s", along.Limits, along.Variables[3].Verdict)
	}
}

// Nine designs in ten lie on a hundredth of the front. At its very end x2 jumps.
func TestACrowdedStretchHidesNothingOfTheFront(t *testing.T) {
	var front []*solve.Evaluation
	add := func(x1, x2 float64) {
		front = append(front, &solve.Evaluation{ID: len(front) + 1, X: []float64{x1, x2}, F: []float64{x1, 1 - x1}, Feasible: true})
	}
	for i := range 100 {
		add(float64(i)/100, 0.3)
	}
	for i := range 900 {
		add(0.501+float64(i)/1e5, 0.3)
	}
	add(1, 0.9)
	along := insight.NewStudy(write(t, 2, 0, 1, "", "x1", "1 - x1"), front).AlongFront(front)
	if x1, x2 := along.Variables[0], along.Variables[1]; along.Designs != 1001 || x1.Role != insight.TradeOff ||
		x2.Verdict != "Stays near 0.3 on most of the front, but ranges from 0.3 to 0.9." {
		t.Errorf("of %d designs it says %q and %q", along.Designs, x1.Verdict, x2.Verdict)
	}
}

func TestTheBandsHoldTheTruth(t *testing.T) {
	held, all := 0, 0
	broken, missed := 0, 0
	for name, method := range map[string]string{"welded-beam": "boostdms", "disc-brake": "auto", "bulk-carrier": "auto", "kursawe": "boostdms"} {
		m, _ := catalog.Load(name)
		study, front := search(t, m, method, 80)
		centre := front[len(front)/2]
		around, err := study.Around(centre)
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(1, 7))
		for range 60 {
			x := slices.Clone(centre.X)
			for k, v := range m.Variables {
				x[k] = v.At(v.Place(x[k]) + 0.3*(random.Float64()-0.5))
			}
			truth := m.Search().Assess(t.Context(), x)
			for _, p := range around.Guess(x) {
				if truth.Failed() || p.Band == nil {
					continue
				}
				value := slices.Concat(truth.F, truth.G)[p.Index]
				if !p.IsConstraint {
					value = m.Objectives[p.Index].Signed(value)
				}
				all++
				if p.Band[0] <= value && value <= p.Band[2] {
					held++
				}
				if p.IsConstraint && value > 0 {
					broken++
					if p.Band[2] <= 0 {
						missed++
					}
				}
			}
		}
	}
	t.Logf("%d of %d bands hold the truth, and %d of %d broken constraints were said to hold", held, all, missed, broken)
	if 100*held <= 85*all || 20*missed >= broken {
		t.Fail()
	}
}

// BenchmarkDrivers explains both objectives of 2,000 designs with 20 variables.
func BenchmarkDrivers(b *testing.B) {
	m := write(b, 20, -math.Pi, math.Pi, "", ishigami+" + x9*x17", "exp(x4/2) + x5^2 + x12*x20")
	study, _ := search(b, m, "sample", 2000)
	for b.Loop() {
		for _, o := range insight.Outputs(m) {
			if d := study.Drivers(o); b.N == 1 {
				b.Log(d.Verdict)
			}
		}
	}
}

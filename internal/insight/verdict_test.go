package insight_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/insight"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
)

// function is a formula of variables from 0 to 1.
type function struct {
	name      string
	variables int
	formula   string
}

// hartmann takes the wells' centres in ten-thousandths.
func hartmann(steepness, centres [][]float64) string {
	var wells []string
	for i, depth := range []float64{1, 1.2, 3, 3.2} {
		var terms []string
		for k := range steepness[i] {
			terms = append(terms, fmt.Sprintf("%g*(x%d-%g)^2", steepness[i][k], k+1, centres[i][k]/1e4))
		}
		wells = append(wells, fmt.Sprintf("%g*exp(-(%s))", depth, strings.Join(terms, "+")))
	}
	return strings.Join(wells, "+")
}

var tunedFunctions = []function{
	{"hart3", 3, hartmann(
		[][]float64{{3, 10, 30}, {0.1, 10, 35}, {3, 10, 30}, {0.1, 10, 35}},
		[][]float64{{3689, 1170, 2673}, {4699, 4387, 7470}, {1091, 8732, 5547}, {381, 5743, 8828}})},
	{"hart6", 6, hartmann(
		[][]float64{{10, 3, 17, 3.5, 1.7, 8}, {0.05, 10, 17, 0.1, 8, 14}, {3, 3.5, 1.7, 10, 17, 8}, {17, 8, 0.05, 10, 0.1, 14}},
		[][]float64{{1312, 1696, 5569, 124, 8283, 5886}, {2329, 4135, 8307, 3736, 1004, 9991}, {2348, 1451, 3522, 2883, 3047, 6650}, {4047, 8828, 8732, 5743, 1091, 381}})},
	{"friedman", 5, "10*sin(3.14159*x1*x2)+20*(x3-0.5)^2+10*x4+5*x5"},
	{"branin", 2, "(15*x2-0.129*(15*x1-5)^2+1.5915*(15*x1-5)-6)^2+9.6*cos(15*x1-5)"},
	{"g4", 4, "abs(4*x1-2)*(abs(4*x2-2)+1)*(abs(4*x3-2)+4.5)*(abs(4*x4-2)+9)"},
	{"ishigami", 3, "sin(6.283*x1-3.1416)*(1+0.1*(6.283*x3-3.1416)^4)+7*sin(6.283*x2)^2"},
	{"corner", 4, "(1+1.2*x1+0.8*x2+0.5*x3+0.2*x4)^(-5)"},
	{"beam", 4, "(1+x1)^3*(1+0.5*x4)/((0.5+x2)*(0.4+x3)^3)"},
	{"hinge", 4, "x1+0.5*x2+6*max(0,x3+x4-1.3)"},
	{"linear8", 8, "x1+2*x2+3*x3+x4*x5+0.5*x6^2+0.1*x7"},
	{"borehole", 6, "(290+120*x2-120*x3+120)/(1+2*(1120+560*x4)/((0.05+0.1*x1)^2*(9855+2190*x5)))+0*x6"},
	{"hump", 3, "(0.2+0.3*x1)^2*(1+0.4*cos(1/(0.2+0.3*x1)^2))*(1+x2)/(1+0.5*x3)"},
}

var otherFunctions = []function{
	{"franke", 2, "0.75*exp(-(9*x1-2)^2/4-(9*x2-2)^2/4)+0.75*exp(-(9*x1+1)^2/49-(9*x2+1)/10)+" +
		"0.5*exp(-(9*x1-7)^2/4-(9*x2-3)^2/4)-0.2*exp(-(9*x1-4)^2-(9*x2-7)^2)"},
	{"dette", 3, "4*(x1-2+8*x2-8*x2^2)^2+(3-4*x2)^2+16*sqrt(x3+1)*(2*x3-1)^2"},
	{"resonance", 3, "(1+x3)/sqrt((1-((0.5+x1)/(0.8+0.6*x2))^2)^2+0.15)"},
	{"gausspeak", 5, "exp(-4*(x1-0.3)^2-3*(x2-0.8)^2-2*(x3-0.6)^2-(x4-0.1)^2-0.3*(x5-0.4)^2)"},
	{"oscill", 4, "cos(1+4*x1+2.5*x2+1.5*x3+0.5*x4)"},
	{"maxstress", 4, "max((1+x1)/(0.5+x2),(1.2+x3)/(0.6+x4))"},
	{"product6", 6, "(0.2+x1)*(0.4+x2)*(0.6+x3)*(1+x4)*(2+x5)*(3+x6)"},
	{"park", 4, "x1/2*(sqrt(1+(x2+x3^2)*x4/(x1+0.01)^2)-1)+(x1+3*x4)*exp(1+sin(x3))"},
	{"step", 3, "x1+0.7*x2+tanh(25*(x3-0.7*x1-0.3))"},
	{"wing10", 10, "(150+50*x1)^0.758*(220+80*x2)^0.0035*((6+4*x3)/cos(0.35*x4-0.17)^2)^0.6*(16+29*x5)^0.006*(0.5+0.5*x6)^0.04*" +
		"(8+10*x7)^(-0.3)*((2.5+3.5*x8)*(1700+800*x9))^0.49*0.036+(150+50*x1)*(0.025+0.055*x10)"},
}

func atRandom(t testing.TB, m *problem.Model, count int, random *rand.Rand) (all []*solve.Evaluation) {
	search := m.Search()
	for range count {
		x := make([]float64, len(m.Variables))
		for k := range x {
			x[k] = random.Float64()
		}
		all = append(all, new(search.Assess(t.Context(), x)))
	}
	return all
}

// trueShares is Jansen's estimator on the function itself.
func trueShares(t testing.TB, m *problem.Model) []float64 {
	const count = 60000
	random, search := rand.New(rand.NewPCG(1, 2)), m.Search()
	shares, values := make([]float64, len(m.Variables)), make([]float64, count)
	for i, e := range atRandom(t, m, count, random) {
		values[i] = e.F[0]
		for k, value := range e.X {
			e.X[k] = random.Float64()
			shares[k] += math.Pow(search.Assess(t.Context(), e.X).F[0]-values[i], 2)
			e.X[k] = value
		}
	}
	floats.Scale(1/(2*count*stat.Variance(values, nil)), shares)
	return shares
}

// The model of these designs has an R² of 0.94, but has seen too little of the corner: a share is off by 0.19.
func TestFewDesignsMustFitAllTheBetter(t *testing.T) {
	for formula, want := range map[string]insight.Trust{"x1+0.5*x2+6*max(0,x3+x4-1.3)": insight.Rough, "x1+0.5*x2+x3*x4": insight.Good} {
		m := write(t, 4, 0, 1, "", formula)
		if d := insight.NewStudy(m, atRandom(t, m, 24, rand.New(rand.NewPCG(3, 6)))).Drivers(insight.Outputs(m)[0]); d.Trust != want {
			t.Errorf("%s: %s", formula, d.Verdict)
		}
	}
}

func TestAVariableThatWasNeverVariedIsNamed(t *testing.T) {
	m := write(t, 3, 0, 1, "", "x1 + x2 + 100*x3")
	all := atRandom(t, m, 40, rand.New(rand.NewPCG(1, 1)))
	for i, e := range all {
		all[i] = new(m.Search().Assess(t.Context(), []float64{e.X[0], e.X[1], 0.5}))
	}
	if d := insight.NewStudy(m, all).Drivers(insight.Outputs(m)[0]); d.Trust != insight.Rough || !strings.Contains(d.Verdict, "range of x3") {
		t.Error(d.Verdict)
	}
}

func TestANarrowRangeIsWrittenWithEnoughDigits(t *testing.T) {
	m := write(t, 2, 10000.25, 10000.75, "", "x1 - x2", "-x1 - x2")
	var front []*solve.Evaluation
	for i := range 5 {
		front = append(front, new(m.Search().Assess(t.Context(), []float64{10000.312345 + 0.1*float64(i), 10000.75 - 1e-9*float64(i)})))
	}
	along := insight.NewStudy(m, front).AlongFront(front).Variables
	if !strings.HasSuffix(along[0].Verdict, "from 10000.312 to 10000.712.") || !strings.HasSuffix(along[1].Verdict, "upper bound, 10000.75.") {
		t.Errorf("%s %s", along[0].Verdict, along[1].Verdict)
	}
}

// BenchmarkVerdicts logs the worst error of a share under each verdict, from 4 to 30 designs for each variable.
func BenchmarkVerdicts(b *testing.B) {
	for name, functions := range map[string][]function{"tuned": tunedFunctions, "others": otherFunctions} {
		misses := map[insight.Trust][]float64{}
		for _, f := range functions {
			survey(b, write(b, f.variables, 0, 1, "", f.formula), misses)
		}
		for _, trust := range []insight.Trust{insight.Good, insight.Rough} {
			all := misses[trust]
			b.Logf("%s, %s: %d studies, of which %d are off by over 0.05, and the worst by %.2f",
				name, trust, len(all), floats.Count(func(miss float64) bool { return miss > 0.05 }, all), floats.Max(all))
		}
	}
}

// survey studies three Sobol samples and two random ones of each size.
func survey(b *testing.B, m *problem.Model, misses map[insight.Trust][]float64) {
	truth := trueShares(b, m)
	for _, each := range []int{4, 6, 8, 10, 13, 16, 20, 30} {
		count := each * len(truth)
		for seed := uint64(0); seed < 5 && count >= 10 && count <= 130; seed++ {
			all := atRandom(b, m, count, rand.New(rand.NewPCG(seed, uint64(each))))
			if seed < 3 {
				all, _ = searchWithSeed(b, m, "sample", count, seed+1)
			}
			d, worst := insight.NewStudy(m, all).Drivers(insight.Outputs(m)[0]), 0.0
			for k, e := range d.Effects {
				worst = max(worst, math.Abs(e.Share-truth[k]))
			}
			misses[d.Trust] = append(misses[d.Trust], worst)
		}
	}
}

package auto

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/bench"
	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
)

// cases returns those of a suite whose names hold one of the words, or all of them.
func cases(t testing.TB, suite string, words ...string) []bench.Case {
	t.Helper()
	all, err := bench.Suite(suite)
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(all, func(c bench.Case) bool {
		return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(c.Name, word) })
	})
}

func TestDesignSuiteInAHundredEvaluations(t *testing.T) {
	suite, total := cases(t, "design"), 0.0
	for _, c := range suite {
		score := c.Score(run(t, c.Problem, solve.Options{Budget: 100, Seed: 1}).Front())
		if total += min(score, 1); score < c.BestPeer(100)-0.02 {
			t.Errorf("%s scores %.3f, and the best peer %.3f", c.Name, score, c.BestPeer(100))
		}
	}
	if mean := total / float64(len(suite)); mean < 0.96 {
		t.Errorf("the mean score is %.3f", mean)
	}
}

func TestCopesWithASolversTroubles(t *testing.T) {
	for _, c := range cases(t, "awkward", "disc-brake") {
		least := 0.93
		if len(c.Problem.Variables) == 50 {
			least = 0.8
		}
		if score := c.Score(run(t, c.Problem, solve.Options{Budget: 150}).Front()); score < least {
			t.Errorf("%s scores %.3f", c.Name, score)
		}
	}
}

func TestFindsTheBestOfManyRipples(t *testing.T) {
	for _, c := range cases(t, "shifted", "zdt4-e") {
		if score := c.Score(run(t, c.Problem, solve.Options{Budget: 20000}).Front()); score < 0.96 {
			t.Errorf("%s scores %.3f", c.Name, score)
		}
	}
}

func TestUnitsCostNoQuality(t *testing.T) {
	c := cases(t, "design", "welded-beam")[0]
	plain := c.Problem
	before := c.Score(run(t, plain, solve.Options{Budget: 100, Seed: 1}).Front())
	scaled := *plain
	scaled.Evaluate = func(ctx context.Context, x []float64) (f, g []float64, err error) {
		if f, g, err = plain.Evaluate(ctx, x); err == nil {
			f[0], g[0] = 1e6*f[0], 1e6*g[0]
		}
		return f, g, err
	}
	c.Ideal[0], c.Nadir[0] = 1e6*c.Ideal[0], 1e6*c.Nadir[0]
	if after := c.Score(run(t, &scaled, solve.Options{Budget: 100}).Front()); after < before-0.01 {
		t.Errorf("the score falls from %.3f to %.3f", before, after)
	}
}

// The Pareto set of the cones is the convex hull of their apexes.
func TestMatchesASampleOfTheTrueFrontForOneToSixObjectives(t *testing.T) {
	const n, budget = 6, 80
	rng := rand.New(rand.NewPCG(3, 4))
	for m := 1; m <= 6; m++ {
		var truth [][]float64
		for range budget / 2 {
			x, total := make([]float64, n), 0.0
			for j := range m {
				weight := rng.ExpFloat64()
				total += weight
				for k := range x {
					x[k] += weight * apex(j, k)
				}
			}
			floats.Scale(1/total, x)
			f, _ := cones(m)(x)
			truth = append(truth, f)
		}
		reference := slices.Repeat([]float64{1.2}, m)
		found := solve.ObjectivesOf(run(t, newProblem(n, cones(m)), solve.Options{Budget: budget}).Front())
		if ratio := pareto.Hypervolume(found, reference) / pareto.Hypervolume(truth, reference); ratio < 0.999 {
			t.Errorf("with %d objectives it has %.4f of the sample's hypervolume", m, ratio)
		}
	}
}

func TestFindsTheWholeFrontOfAnIntegerProblem(t *testing.T) {
	outputs := func(x []float64) (f, g []float64) {
		return []float64{x[0] + math.Hypot(x[1]-6.3, x[2]-11.6), 20/(1+x[0]) + math.Cosh((x[2]-9.2)/3)}, []float64{x[0]*x[1] - 70}
	}
	problem := newProblem(3, outputs)
	problem.Variables = slices.Repeat([]solve.Variable{{Max: 19, Integer: true}}, 3)
	var all [][]float64
	for i := range 8000 {
		if f, g := outputs([]float64{float64(i % 20), float64(i / 20 % 20), float64(i / 400)}); g[0] <= 0 {
			all = append(all, f)
		}
	}
	front, missed := pareto.Nondominated(all), 0
	found := solve.ObjectivesOf(run(t, problem, solve.Options{Budget: 200}).Front())
	for _, i := range front {
		if !slices.ContainsFunc(found, func(f []float64) bool { return slices.Equal(f, all[i]) }) {
			missed++
		}
	}
	if missed > 0 {
		t.Errorf("it missed %d of %d designs", missed, len(front))
	}
}

// The front lies on the border of the designs that work, so some must fail.
func TestLearnsWhereDesignsFail(t *testing.T) {
	c := cases(t, "awkward", "welded-beam-crashes")[0]
	e := run(t, c.Problem, solve.Options{Budget: 150})
	failures := len(slices.DeleteFunc(slices.Clone(e.Points()), func(p *solve.Point) bool { return !p.Failed() }))
	if score := c.Score(e.Front()); failures > 75 || score < 0.93 {
		t.Errorf("%d designs of 150 fail, and it scores %.3f", failures, score)
	}
}

func TestLabelsMayComeInAnyOrder(t *testing.T) {
	t.Parallel()
	for _, c := range cases(t, "mixed", "catalysts") {
		if score := c.Score(run(t, c.Problem, solve.Options{Budget: 60, Seed: 1}).Front()); score < 0.95 {
			t.Errorf("%s scores %.3f", c.Name, score)
		}
	}
}

// The constraints are 300 tangents of a circle of radius 0.4, so the front is a quarter of it.
func TestKeepsToMoreConstraintsThanItModels(t *testing.T) {
	t.Parallel()
	problem := newProblem(2, func(x []float64) (f, g []float64) {
		for i := range 300 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / 300)
			g = append(g, math.Expm1((x[0]-0.6)*cos+(x[1]-0.45)*sin-0.4))
		}
		return slices.Clone(x), g
	})
	found := solve.ObjectivesOf(run(t, problem, solve.Options{Budget: 50, Seed: 1}).Front())
	if share := pareto.Hypervolume(found, []float64{0.6, 0.45}) / (math.Pi * 0.4 * 0.4 / 4); share < 0.9 {
		t.Errorf("it has %.3f of the quarter circle", share)
	}
}

func TestFollowsADiagonalValley(t *testing.T) {
	t.Parallel()
	c := cases(t, "stubborn", "dascmop1")[0]
	if score := meanScore(t, c, c.Problem, 120, 2); score < 0.55 { // a front that stays a cluster scores 0.33
		t.Errorf("it scores %.3f", score)
	}
}

func TestVolumeGainIsTheRiseInHypervolume(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 400 {
		m := 1 + trial%6
		var vectors [][]float64
		for range 1 + rng.IntN(maxShadows) {
			z := make([]float64, m)
			for j := range z {
				z[j] = float64(rng.IntN(12)) / 8 // with ties, and beyond the nadir
			}
			vectors = append(vectors, squash(z))
		}
		reference := slices.Repeat([]float64{1 + headroom}, m)
		want := pareto.Hypervolume(vectors, reference) - pareto.Hypervolume(vectors[1:], reference)
		if got := volumeGain(vectors[0], vectors[1:]); math.Abs(got-want) > 1e-12 {
			t.Fatalf("%v gains %g, not %g", vectors, got, want)
		}
	}
}

func TestScaleIgnoresADesignThatGivesUpMuchForNothing(t *testing.T) {
	s := newScale([][]float64{{-1e-9, 500}, {0, 1}, {0.25, 0.5}, {0.5, 0.3}, {1, 0}}, []float64{1, 1})
	if !floats.EqualApprox(s.width, []float64{1, 1}, 1e-6) {
		t.Errorf("the widths are %v", s.width)
	}
}

package auto

import (
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// thoroughEvaluations is how long the models are Gaussian processes. Later, radial basis functions do nearly as well in far less time.
	thoroughEvaluations = 400
	// On a small budget, one fit yields one design more for each carefulSpacing evaluations, and as many again
	// for each usualWork in the product of the numbers of variables and processes.
	carefulSpacing = 100
	usualWork      = 150
	// patchPoints, for each variable, are fitted in a patch.
	patchPoints = 6
	// widestPatch bounds its radius, as a multiple of the distance to the nearest n + 2 points.
	widestPatch = 3.0
)

// reach is where a model step looks.
type reach int

const (
	wholeFront reach = iota
	onePatch         // around one point of the front
)

// modelStep fits models, searches them, and proposes what they expect to gain most.
type modelStep struct {
	*search
	reach   reach
	fitter  *fitter
	fitted  []*solve.Point // the points of the last fit
	reserve [][]float64    // good places that the last search did not propose
	models  *surrogate     // as last fitted
	misses  []*solve.Point // proposed designs that are worth correcting
}

func (s *search) newModelStep(r reach) *modelStep {
	return &modelStep{search: s, reach: r, fitter: newFitter(s)}
}

func (m *modelStep) propose(room int) ([][]float64, func([]*solve.Point)) {
	misses, places := m.misses, m.corrections()
	m.misses = nil
	var chosen []*candidate
	if len(places) == 0 {
		chosen = m.choose(m.portion(m.perFit(), room))
	}
	for _, c := range chosen {
		places = append(places, c.u)
	}
	return places, func(points []*solve.Point) {
		m.noteMisses(points, misses)
		m.learn(latest(points, len(chosen)), chosen)
	}
}

// choose fits the models afresh, and returns up to count designs that they expect to gain.
func (m *modelStep) choose(count int) (chosen []*candidate) {
	region := m.chooseRegion()
	m.dropSenseless()
	models := m.fitter.fit(m.fitted, m.nearFailures(region), m.isThorough())
	if models == nil {
		return nil
	}
	m.models = models
	h := m.newHunt(models, region, m.isThorough())
	h.scout(m.reserve)
	h.expect(m.e.Pending())
	for len(chosen) < count {
		c := h.next()
		if c == nil {
			break
		}
		chosen = append(chosen, c)
	}
	m.reserve = h.reserve()
	return chosen
}

func (m *modelStep) isThorough() bool { return m.e.Spent() < thoroughEvaluations }

// dropSenseless leaves out of the fit, while enough remain, the infeasible points that break a known formula
// or have a wild output. The search will not go there, and a value near a pole would spoil the whole model.
func (m *modelStep) dropSenseless() {
	if !slices.ContainsFunc(m.fitted, func(p *solve.Point) bool { return !p.Feasible }) {
		return
	}
	drop := func(isSenseless func(p *solve.Point) bool) {
		kept := slices.DeleteFunc(slices.Clone(m.fitted), func(p *solve.Point) bool { return !p.Feasible && isSenseless(p) })
		if len(kept) > 2*m.n+2 {
			m.fitted = kept
		}
	}
	drop(func(p *solve.Point) bool { return m.formulas.rulesOut(p.U) })
	drop(m.outputs.wildAmong(m.fitted))
}

// learn compares the points with what was predicted of them.
func (m *modelStep) learn(points []*solve.Point, predicted []*candidate) {
	for i, p := range points {
		if !usable(p) {
			continue
		}
		c := predicted[i]
		m.record.add(c.values, p)
		for j := range m.outputs.count {
			if belief := c.beliefs[j]; belief.Doubt() > 0 {
				m.caution[j] = adjusted(m.caution[j], belief.Surprise(output(p, j)))
			}
		}
	}
}

// adjusted moves a factor on a model's doubt so that half of its errors are within usualSurprise deviations.
func adjusted(caution, surprise float64) float64 {
	const usualSurprise, rate, least, most = 0.8, 1.15, 0.05, 4
	if math.Abs(surprise) > usualSurprise {
		return min(most, caution*rate)
	}
	return max(least, caution/rate)
}

// chooseRegion also chooses the points to fit.
func (m *modelStep) chooseRegion() region {
	if m.reach == onePatch {
		return m.choosePatch(m.leader())
	}
	m.chooseNearFront()
	return m.opening.growth.territory()
}

// perFit is how many designs one fit should yield, so that the effort follows the budget.
func (m *modelStep) perFit() int {
	if m.isThorough() && m.e.Budget() <= thoroughEvaluations && m.n <= 20 {
		known, work := m.e.Spent(), m.n*min(m.outputs.count, mostProcesses)
		if !m.e.IsCostly() { // reused designs slow a fit too, which only a solver's time outweighs
			known = min(len(m.e.Points()), thoroughEvaluations)
		}
		return 1 + known*(usualWork+work)/(usualWork*carefulSpacing)
	}
	count := min(30, 1+m.e.Spent()/60+m.n/8)
	if m.reach == onePatch {
		count = min(count, max(6, m.n/4)+m.e.Budget()/2500)
	}
	return count
}

// capacity is the most points that a model is fitted to.
func (m *modelStep) capacity() int {
	if m.reach == onePatch {
		return min(patchPoints*m.n+12, max(130, 4*m.n))
	}
	return max(130, 4*m.n)
}

// nearness weighs a point by its remoteness from the front, from 20 down to 1/3.
func nearness(remoteness float64) float64 { return 1 / (0.05 + min(remoteness, 3)) }

// chooseNearFront fits to points that are dense near the front and sparse far from it.
func (m *modelStep) chooseNearFront() {
	points := m.samples
	if len(points) > 1000 {
		points = slices.Concat(m.front.leaders, m.fitted, latest(points, 400))
		for range 200 {
			points = append(points, m.samples[m.rng.IntN(len(m.samples))])
		}
	}
	weights := make([]float64, len(points))
	for i, p := range points {
		weights[i] = math.Pow(nearness(m.front.remoteness(p)), 2)
	}
	m.fitted = pick(points, spreadOut(m.featuresOf(points), weights, m.capacity(), nil))
}

// choosePatch fits to points that are dense near one point of the front. The
// patch shrinks as they crowd in, so it needs no trust radius of its own.
func (m *modelStep) choosePatch(centre *solve.Point) region {
	distance := func(p *solve.Point) float64 { return m.squaredDistance(p.U, centre.U) }
	near := leastBy(slices.Concat([]*solve.Point{centre}, latest(m.samples, 5000)), 3*m.capacity(), distance)
	radius := math.Sqrt(distance(near[min(len(near)-1, m.n+2)])) * m.logUniform(0.5, widestPatch)
	radius = max(1e-4, min(radius, 0.25))
	weights := make([]float64, len(near))
	for i, p := range near {
		weights[i] = math.Pow(radius*radius+distance(p), -2)
	}
	m.fitted = pick(near, spreadOut(m.featuresOf(near), weights, m.capacity(), nil))
	return m.around(centre, radius)
}

// nearFailures returns the failed points that bear most on a region.
func (m *modelStep) nearFailures(r region) []*solve.Point {
	if len(m.failures) == 0 {
		return nil
	}
	centres := m.front.leaders
	if r.centre != nil {
		centres = []*solve.Point{r.centre}
	}
	failures := latest(m.failures, 500)
	weights := make([]float64, len(failures))
	for i, p := range failures {
		for _, centre := range centres {
			weights[i] = max(weights[i], 1/(1e-4+m.squaredDistance(p.U, centre.U)))
		}
	}
	return pick(failures, spreadOut(m.featuresOf(failures), weights, m.capacity()*2/3, nil))
}

package decide

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Lengths are in scaled objectives, where the front spans 1 in each.
const (
	// A fit starts from the least radius, and widens until its slope is sure. A surface needs more room than a curve.
	leastRadius, widening      = 0.006, 1.3
	curveRadius, surfaceRadius = 0.32, 0.55
	// A fit within this radius keeps out a bend further off. It needs a design more and half the doubt, or noise would often pass for a slope.
	fineRadius = 0.05
	mostBend   = 0.1 // the share by which a rate may change within the step that is quoted

	repeatShare  = 0.12 // of the radius: closer designs count as one, so that a cluster has one vote
	spareDesigns = 3    // beyond those that merely determine a line or a plane
	mostFitted   = 60
	thinShare    = 0.25 // a direction with less than this share of the greatest spread is only the front's scatter

	// A hole is a gap if it is wider than both leastGap and so many spacings of evenly spread designs.
	leastGap, gapSpacings = 0.1, 3.0

	coneSlope  = 0.5  // designs lie in a direction if they stray from it by at most this, for each unit along it
	reachShare = 0.4  // of the radius, that they must reach
	mostDoubt  = 0.1  // the standard error of a rate, as a share of it
	negligible = 0.04 // a slope below this is flat, and one above its inverse is sheer
)

// obstacle is why a front gives no slope.
type obstacle int

const (
	none obstacle = iota
	tooFew
	gap
	uneven
	bent
	sheer
)

// slope is a way along the front that improves one objective.
type slope struct {
	move []float64 // the change in each scaled objective, which is −1 in the one improved
	gain float64   // how far designs bear it out, in that objective

	holdsOthers bool // one objective pays alone
}

// slopes fits a line or a plane to the designs near a place that are better in objective j, and akin to it.
// Only that side counts, so the two sides of a knee have their own slopes.
func (s *Set) slopes(here []float64, j int, isAkin func(k int) bool) ([]slope, obstacle) {
	widest := curveRadius
	if s.varying > 2 {
		widest = surfaceRadius
	}
	var offsets [][]float64
	for k, u := range s.scaled {
		if u[j] < here[j]-tie && squaredDistance(u, here) <= widest*widest && isAkin(k) {
			offsets = append(offsets, floats.SubTo(make([]float64, len(u)), u, here))
		}
	}
	slices.SortStableFunc(offsets, func(a, b []float64) int { return cmp.Compare(floats.Dot(a, a), floats.Dot(b, b)) })
	offsets, isCut := s.beforeGap(offsets)
	why := tooFew
	if isCut || len(offsets) == 0 && s.gapWidth() < widest {
		why = gap
	}
	for radius := leastRadius; radius <= widest; radius *= widening {
		around := patch{offsets, spacedWithin(offsets, radius, len(here)), radius}
		if len(around.near) < 1+spareDesigns || around.isFine() && len(around.near) < s.varying+spareDesigns {
			continue
		}
		switch slopes, met := s.fit(around, j); {
		case met == none, met == sheer && !around.isFine():
			return slopes, met
		case !around.isFine():
			why = max(why, met)
		}
	}
	return nil, why
}

// patch is the part of a front that one fit uses, as offsets from the design in hand, nearest first.
type patch struct {
	all, near [][]float64 // near are those fitted
	radius    float64
}

func (p patch) isFine() bool { return p.radius < fineRadius }

func (s *Set) gapWidth() float64 {
	spacing := math.Sqrt2 * math.Pow(float64(len(s.front)), -1/float64(s.varying-1))
	return max(leastGap, gapSpacings*spacing)
}

// beforeGap cuts offsets, which come nearest first, where they leap across a gap.
func (s *Set) beforeGap(offsets [][]float64) (_ [][]float64, isCut bool) {
	last, width := 0.0, s.gapWidth()
	for k, offset := range offsets {
		distance := floats.Norm(offset, 2)
		if distance-last > width {
			return offsets[:k], true
		}
		last = distance
	}
	return offsets, false
}

// spacedWithin returns the origin, and the offsets within a radius that repeat no nearer one.
func spacedWithin(offsets [][]float64, radius float64, objectives int) [][]float64 {
	near, apart := [][]float64{make([]float64, objectives)}, repeatShare*radius
	for _, offset := range offsets {
		if floats.Norm(offset, 2) > radius || len(near) == mostFitted {
			break
		}
		if !slices.ContainsFunc(near, func(other []float64) bool { return squaredDistance(other, offset) < apart*apart }) {
			near = append(near, offset)
		}
	}
	return near
}

// fit finds the slopes that near designs bear out. On a surface, any one other objective
// can pay while the rest are held. On a curve, or at a surface's edge, they all move together.
func (s *Set) fit(around patch, j int) ([]slope, obstacle) {
	near := around.near
	_, variances := principalAxes(near)
	dimension := 1
	for dimension < s.varying-1 && variances[dimension] > thinShare*thinShare*variances[0] {
		dimension++
	}
	if len(near) < dimension+spareDesigns {
		return nil, tooFew
	}
	flat, curved := fitsTo(near, dimension)
	var slopes []slope
	for payer, span := range s.span {
		if payer != j && span > 0 && dimension > 1 && dimension == s.varying-1 {
			found, met := s.verify(around, flat, curved, func(p plane) []float64 { return p.trade(j, payer) })
			if met == none && found.move[payer] > -negligible {
				found.holdsOthers = true
				slopes = append(slopes, found)
			}
		}
	}
	if len(slopes) > 0 {
		return slopes, none
	}
	drift := make([]float64, len(near[0]))
	for _, offset := range near {
		floats.Add(drift, offset)
	}
	found, met := s.verify(around, flat, curved, func(p plane) []float64 { return p.follow(drift, j) })
	if met != none {
		return nil, met
	}
	for payer, span := range s.span {
		if s.varying == 2 && payer != j && span > 0 {
			found.gain = followed(around.all, j, payer, found.move[payer])
		}
	}
	if found.gain == 0 {
		return nil, bent
	}
	return []slope{found}, none
}

// verify accepts a move if designs lie that way, and if it hardly depends on any one of them.
// The curved fit has less bias. The flat one stands more noise, and serves unless the curved one contradicts it.
func (s *Set) verify(around patch, flat, curved fits, moveIn func(plane) []float64) (slope, obstacle) {
	isGentle := func(move []float64) bool { return floats.Norm(move, 2) < 1/negligible } // NaN is not
	if !slices.ContainsFunc(flat, func(p plane) bool { return isGentle(moveIn(p)) }) {
		return slope{}, sheer
	}
	move, doubts := curved.estimate(moveIn)
	rough, roughDoubts := flat.estimate(moveIn)
	bend := 0.0
	for m := range rough {
		bias := max(0, math.Abs(rough[m]-move[m])-doubts[m])
		roughDoubts[m] = math.Hypot(roughDoubts[m], bias)
		bend = max(bend, bias/max(math.Abs(move[m]), negligible))
	}
	if around.isFine() {
		floats.Scale(2, doubts)
	} else if !isSure(move, doubts) {
		move, doubts = rough, roughDoubts
	}
	if !isGentle(move) || !isSure(move, doubts) {
		return slope{}, uneven
	}
	reach := s.reach(around.near, move)
	if reach < reachShare*around.radius {
		return slope{}, tooFew
	}
	// The flat fit is the chord over the whole reach, and a shorter chord departs from the tangent in proportion.
	reach /= max(1, bend/mostBend)
	return slope{move: move, gain: reach / floats.Norm(move, 2)}, none
}

// isSure reports whether each rate is known well, or is surely negligible.
func isSure(rates, doubts []float64) bool {
	for m, rate := range rates {
		if isKnown := doubts[m] <= mostDoubt*math.Abs(rate) || math.Abs(rate)+2*doubts[m] <= negligible; !isKnown {
			return false
		}
	}
	return true
}

// reach returns how far designs go on, without a gap, in a direction.
func (s *Set) reach(near [][]float64, direction []float64) (reach float64) {
	length := floats.Norm(direction, 2)
	along := func(offset []float64) float64 { return floats.Dot(offset, direction) / length }
	inCone := slices.DeleteFunc(slices.Clone(near), func(offset []float64) bool {
		return along(offset) < floats.Norm(offset, 2)/math.Hypot(1, coneSlope)
	})
	inCone, _ = s.beforeGap(inCone)
	for _, offset := range inCone {
		reach = max(reach, along(offset))
	}
	return reach
}

package linesearch

import (
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/sample"
)

const (
	// lanes is the number of line searches that run in lockstep. It is fixed, so
	// that the history does not depend on the number of workers.
	lanes = 8
	// patience is the number of halvings behind the longest step at which a
	// member waits: it is then under a tenth as long.
	patience = 4
)

// Searcher runs line searches from the members of a list. It works in rounds:
// a few starts, each searched along every direction.
type Searcher struct {
	// Trigger, if not nil, gives the view of the hybrid that calls the searcher its record.
	Trigger func() *solve.Trigger

	e          *solve.Evaluator
	penalty    *solve.Penalty
	list       *List
	equalities bool
	basis      basis
	lines      [lanes]line

	seats []seat // of this round
	turn  int    // counts the round's pairs of direction and seat

	ranked   []*Member // still to visit, least crowded first
	rankedAt int       // evaluations spent at the time of ranking
}

// NewSearcher returns a searcher that improves the list.
func NewSearcher(e *solve.Evaluator, penalty *solve.Penalty, list *List) *Searcher {
	s := &Searcher{e: e, penalty: penalty, list: list, basis: basis{sequence: sample.NewHalton(e.Dim())}}
	s.equalities = slices.ContainsFunc(e.Constraints(), func(c solve.Constraint) bool { return c.Equality })
	for i := range s.lines {
		s.lines[i].along, s.lines[i].trial = make([]float64, e.Dim()), make([]float64, e.Dim())
	}
	return s
}

// Improve spends up to so many evaluations on the list, least crowded members first.
func (s *Searcher) Improve(evaluations int) error {
	return s.search(evaluations, s.leastCrowded)
}

// ImproveFrom spends up to so many evaluations on the given members and those
// that replace them. Each member's trials go to its own list.
func (s *Searcher) ImproveFrom(starts []*Member, evaluations int) error {
	return s.search(evaluations, func() []*Member { return starts })
}

// search keeps the lanes busy with rounds from pick, one trial of each to a batch.
func (s *Searcher) search(evaluations int, pick func() []*Member) error {
	s.e.SetPhase(solve.Local, "DFMO")
	s.seats = nil
	for i := range s.lines {
		s.lines[i].from = nil
	}
	var busy []*line
	var batch [][]float64
	for limit := s.e.Spent() + evaluations; s.e.Spent() < limit; {
		busy, batch = busy[:0], batch[:0]
		for i := range min(lanes, limit-s.e.Spent()) {
			l := &s.lines[i]
			if err := s.prepare(l, pick); err != nil {
				return err
			}
			if l.from != nil {
				busy, batch = append(busy, l), append(batch, l.trial)
			}
		}
		if len(batch) == 0 {
			break
		}
		points, err := s.e.Evaluate(batch)
		if err != nil {
			return err
		}
		for i, l := range busy {
			l.advance(points[i], s.penalty.Z(points[i], s.e.Objectives()))
		}
	}
	return nil
}

// prepare brings a lane to a trial that costs an evaluation, or leaves it idle
// if there is nothing for it to do.
func (s *Searcher) prepare(l *line, pick func() []*Member) error {
	for {
		if l.from == nil && !s.assign(l) {
			if s.beginRound(pick()); !s.assign(l) {
				return nil
			}
			if err := s.e.BeginIteration(s.view); err != nil {
				return err
			}
		}
		if !s.e.Seen(l.trial) {
			return nil
		}
		point, err := s.e.EvaluateOne(l.trial)
		if err != nil {
			return err
		}
		l.advance(point, s.penalty.Z(point, s.e.Objectives()))
	}
}

func (s *Searcher) beginRound(starts []*Member) {
	s.basis.turn()
	s.seats, s.turn = make([]seat, len(starts)), 0
	for i, start := range starts {
		m := start.Current()
		if s.seats[i].member = m; s.equalities || m.isExtreme() {
			m.slopes = m.slopes.fork(s.e)
			s.seats[i].slopes = m.slopes
		}
	}
}

// assign gives a lane the round's next line search. All starts take one direction
// before any takes the next, so each moves on from what its last search found.
func (s *Searcher) assign(l *line) bool {
	for s.turn < 2*s.e.Dim()*len(s.seats) {
		seat, direction := &s.seats[s.turn%len(s.seats)], s.turn/len(s.seats)
		s.turn++
		if from := seat.member.Current(); s.worthSearching(from, direction) {
			*l = line{seat: seat, from: from, direction: direction, step: from.step(direction), along: l.along, trial: l.trial}
			s.orient(l)
			l.aim()
			return true
		}
	}
	return false
}

func (s *Searcher) worthSearching(from *Member, direction int) bool {
	if from.step(direction).halvings >= spent || direction >= s.e.Dim() && !from.settled {
		return false
	}
	for i := range s.lines {
		if s.lines[i].from == from && s.lines[i].direction == direction {
			return false
		}
	}
	return true
}

// orient sets a line's direction. Extremes tend to lie where constraints meet,
// so half of their dense directions follow those.
func (s *Searcher) orient(l *line) {
	if k := l.direction - s.e.Dim(); k >= 0 {
		s.basis.direction(k, l.along)
		if l.seat.slopes != nil && l.from.isExtreme() && k%2 == 0 {
			l.seat.slopes.conform(l.from.Point, l.length(), l.along)
		}
		return
	}
	clear(l.along)
	l.along[l.direction] = 1
	if levels := s.e.Levels(l.direction); levels > 0 {
		l.shortest = 1 / levels
	}
}

// leastCrowded picks a round's starts: the next of the ranking, and in every
// other round the extremes, however short their steps. Ranking is dear, so one
// ranking serves for as many evaluations as the list has members.
func (s *Searcher) leastCrowded() []*Member {
	s.list.Review(s.e, s.penalty)
	starts := s.nextRanked()
	if len(starts) == 0 || s.e.Spent()-s.rankedAt >= s.list.Len() {
		s.rank()
		starts = s.nextRanked()
	}
	if len(starts) == 0 { // it must not end on a penalty that is too weak
		s.list.tighten(s.e, s.penalty)
		s.rank()
		starts = s.nextRanked()
	}
	for _, m := range s.list.extremes {
		if s.basis.turns%2 == 0 && !slices.Contains(starts, m) {
			starts = append(starts, m)
		}
	}
	return starts
}

func (s *Searcher) nextRanked() (starts []*Member) {
	for ; len(s.ranked) > 0 && len(starts) < lanes; s.ranked = s.ranked[1:] {
		if m := s.ranked[0]; m.Listed() && m.reach.halvings < spent {
			starts = append(starts, m)
		}
	}
	return starts
}

// rank leaves out the members whose steps are far shorter than the longest, but
// keeps enough of a long list to be worth the sorting.
func (s *Searcher) rank() {
	s.ranked, s.rankedAt = s.list.leastCrowdedFirst(), s.e.Spent()
	var counts [spent + 1]int
	for _, m := range s.ranked {
		counts[max(0, m.reach.halvings)]++
	}
	longest := slices.IndexFunc(counts[:], func(count int) bool { return count > 0 })
	wait := longest
	for kept := 0; wait < spent && (wait < longest+patience || 16*kept < len(s.ranked)); wait++ {
		kept += counts[wait]
	}
	s.ranked = slices.DeleteFunc(s.ranked, func(m *Member) bool { return int(m.reach.halvings) >= wait })
}

func describe(note string) solve.View {
	return solve.View{Axis: "Step size", MarkName: "Nondominated points", LitName: "Line searches start here", Note: note}
}

func (s *Searcher) view() solve.View {
	lit := map[*Member]bool{}
	members := slices.Clone(s.list.Members())
	for _, seat := range s.seats {
		m := seat.member.Current()
		if m.list != s.list && !lit[m] {
			members = append(members, m)
		}
		lit[m] = true
	}
	view := describe("DFMO searches along lines from the marked points of its list.")
	if s.Trigger != nil {
		view.Trigger = s.Trigger()
	}
	for _, m := range members {
		view.Marks = append(view.Marks, solve.Mark{Point: m.Point, Level: m.reach.length(), Lit: lit[m]})
	}
	return view
}

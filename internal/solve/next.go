package solve

import (
	"context"
	"encoding/json"
	"errors"
)

var errNeedsResults = errors.New("the method needs results that nobody has given yet")

// Next takes a method as far as the known results let it, and returns the designs that it then
// waits for, the pending ones among them. A Proposer stops once there are room of those, or a few more.
// Any other method stops at the end of its batch. There are none once the method has ended.
//
// Days and restarts may lie between two calls. The second needs only the history and the pending
// designs, and chooses better with the Memory of the first.
func Next(ctx context.Context, problem *Problem, method Method, options Options, room int, hasResult func(x []float64) bool) ([]*Evaluation, *Evaluator, error) {
	tray := &tray{room: room, hasResult: hasResult}
	options.Crew, options.IsEager, options.isBrief = tray, method.NewProposer != nil, true
	e, err := Run(ctx, problem, method, options)
	if errors.Is(err, errNeedsResults) {
		err = nil
	}
	return tray.wanted, e, err
}

// IsBrief reports whether the method will be gone before the results of what it asks for come.
// Another then takes over, which knows only the points, their steps and the memory.
func (e *Evaluator) IsBrief() bool { return e.options.isBrief }

// Memory returns what a brief method last left for its successor, or nil.
func (e *Evaluator) Memory() json.RawMessage { return e.options.Memory }

// Remember replaces the memory.
func (e *Evaluator) Remember(memory json.RawMessage) { e.options.Memory = memory }

// tray is a Crew that only collects designs.
type tray struct {
	room      int
	hasResult func(x []float64) bool
	wanted    []*Evaluation
	reports   []Report
}

func (t *tray) Hand(designs []*Evaluation) error {
	for _, design := range designs {
		if t.hasResult(design.X) {
			t.reports = append(t.reports, Report{Design: design})
		} else {
			t.wanted = append(t.wanted, design)
		}
	}
	return nil
}

func (t *tray) Idle() int {
	if len(t.reports) > 0 {
		return 0
	}
	return max(0, t.room-len(t.wanted))
}

func (t *tray) Await(context.Context) ([]Report, error) {
	reports := t.reports
	if len(reports) == 0 {
		return nil, errNeedsResults
	}
	t.reports = nil
	return reports, nil
}

func (t *tray) Finish() {}

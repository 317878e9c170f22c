package run

import (
	"context"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// Unstored returns a run that lives in memory alone, and the function that drives it.
func Unstored(spec Spec) (*Run, func(context.Context) error, error) {
	record, err := spec.terms()
	if err != nil {
		return nil, nil, err
	}
	if len(spec.Reuse) > 0 {
		return nil, nil, Refuse("reuse", "a run that is not stored cannot start from stored ones")
	}
	if spec.Model.IsManual {
		return nil, nil, Refuse("", "a run that waits to be told its results must be stored")
	}
	record.Status = store.Running
	r := newRun(nil, 0, spec.Model, &trial.History{})
	d := newDriver(r, record, spec.origin(nil), nil)
	r.record, r.driver = record, d
	return r, func(ctx context.Context) error {
		defer context.AfterFunc(ctx, func() { d.cancel(context.Cause(ctx)) })()
		scratch, err := newScratch(spec.Model, simulator.Engine(record.Engine))
		if err != nil {
			return err
		}
		d.change(func(*store.Run) {}) // lets the crew go
		note, err := d.work(scratch.folder)
		last := d.conclude(note, err)
		r.update(func() { r.record, r.driver = last, nil })
		scratch.close(r.History.Counts().Failed > 0)
		return err
	}, nil
}

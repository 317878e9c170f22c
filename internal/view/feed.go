package view

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"reflect"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

const (
	feedGap     = 150 * time.Millisecond
	idleFeedGap = 500 * time.Millisecond
	// frameBytesPerSecond makes large frames come less often than small ones.
	frameBytesPerSecond = 150_000
	// unthinned is how many evaluations are all sent. Of later ones a falling share
	// is, besides every one that is on the front.
	unthinned = 25000
)

// Update is one message of the live feed. The first is a snapshot, and each
// later one holds only what has changed. A revised history gives a snapshot again.
type Update struct {
	Type      string           `json:"type"` // "snapshot" or "change"
	Run       Info             `json:"run"`
	Points    Points           `json:"points"`
	Left      [][2]int         `json:"left"` // earlier points pushed off the front, each with the id that did it
	Frame     *EncodedFrame    `json:"frame,omitempty"`
	Curve     *Curve           `json:"curve,omitempty"`
	Shortfall *trial.Shortfall `json:"shortfall"`
}

// Encode writes the update as JSON. The frame is copied in as it is: encoding/json
// would check all of it again for every viewer.
func (u Update) Encode(w io.Writer) error {
	frame := u.Frame
	u.Frame = nil
	data, err := json.Marshal(u)
	if err != nil {
		return err
	}
	parts := net.Buffers{data}
	if frame != nil {
		parts = net.Buffers{data[:len(data)-1], []byte(`,"frame":`), frame.RawMessage, []byte("}")}
	}
	_, err = parts.WriteTo(w)
	return err
}

// Points are evaluations, as columns.
type Points struct {
	ID       []int         `json:"id"`
	F        [][]float64   `json:"f"`     // minimised; null after a failure
	Until    []int32       `json:"until"` // as trial.Delta.Until
	Feasible []bool        `json:"feasible"`
	Phase    []solve.Phase `json:"phase"`
	Step     []string      `json:"step"`
}

// Source is a run, as its viewers see it.
type Source interface {
	Report() Info
	Frame() *EncodedFrame
	Curve() *Curve
	Since(trial.Cursor) trial.Delta
	Shortfall() *trial.Shortfall
}

// Watch sends a snapshot of a run and then its changes, until the context ends
// or sending fails. It opens the run anew each time. The viewer reads the history
// at its own speed, so the run never waits for it and nothing piles up.
func Watch(ctx context.Context, open func() (Source, error), send func(Update) error) error {
	var seen viewer
	for {
		run, err := open()
		if err != nil {
			return err
		}
		update, isNews := seen.next(run)
		if isNews {
			if err := send(update); err != nil {
				return err
			}
		}
		gap := feedGap
		if update.Run.Status.IsAtRest() {
			gap = idleFeedGap
		}
		select {
		case <-time.After(gap):
		case <-ctx.Done():
			return nil
		}
	}
}

// viewer is what one viewer has been sent.
type viewer struct {
	cursor    trial.Cursor
	run       *Info
	frame     *EncodedFrame
	nextFrame time.Time
	curve     *Curve
	shortfall *trial.Shortfall
	explained Throttle
}

func (v *viewer) next(run Source) (u Update, isNews bool) {
	// The status is read first: an update that says "finished" then holds every point.
	info := run.Report()
	frame, curve, delta := run.Frame(), run.Curve(), run.Since(v.cursor)
	info.Progress, info.Failed = delta.Counts.Into(info.Progress), delta.Counts.Failed
	u = Update{Type: "change", Run: info, Points: pointsOf(delta), Left: delta.Left}
	if v.run == nil || delta.IsWhole {
		u.Type = "snapshot"
	}
	if frame != v.frame && frame != nil && (info.Status != store.Running || time.Now().After(v.nextFrame)) {
		u.Frame, v.frame = frame, frame
		v.nextFrame = time.Now().Add(time.Duration(len(frame.RawMessage)) * time.Second / frameBytesPerSecond)
	}
	if curve != v.curve {
		u.Curve = curve
	}
	isNews = v.run == nil || u.Frame != nil || u.Curve != nil || differs(*v.run, info)
	if isNews && (info.Status.IsAtRest() || delta.Counts.Front > 0) {
		v.shortfall = run.Shortfall()
	} else if isNews {
		v.explained.Do(time.Second, func() { v.shortfall = run.Shortfall() })
	}
	u.Shortfall = v.shortfall
	v.cursor, v.curve = delta.Next, curve
	if isNews {
		v.run = &info
	}
	return u, isNews
}

// differs lets the clock alone make an update only once a second.
func differs(a, b Info) bool {
	if b.Seconds-a.Seconds < 1 {
		a.Seconds, a.SecondsLeft = b.Seconds, b.SecondsLeft
	}
	return !reflect.DeepEqual(a, b)
}

func pointsOf(delta trial.Delta) Points {
	p := Points{ID: []int{}, F: [][]float64{}, Until: []int32{}, Feasible: []bool{}, Phase: []solve.Phase{}, Step: []string{}}
	for i, e := range delta.Evaluations {
		if delta.Until[i] == 0 || e.ID <= unthinned || scatter(e.ID) < unthinned/2/float64(e.ID) {
			p.ID, p.F, p.Until = append(p.ID, e.ID), append(p.F, e.F), append(p.Until, delta.Until[i])
			p.Feasible, p.Phase, p.Step = append(p.Feasible, e.Feasible), append(p.Phase, e.Phase), append(p.Step, e.Step)
		}
	}
	return p
}

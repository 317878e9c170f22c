// Package view makes what a run's viewers see: its progress, pictures of its
// method's state now and at any earlier moment, its curve, and the live feed.
package view

import (
	"math"
	"time"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
)

// Info is a run as the API and the pages report it.
type Info struct {
	store.Run
	Failed      int      `json:"failed"`       // evaluations that gave no values
	SecondsLeft *float64 `json:"seconds_left"` // null unless it can be told
	// Slurm's jobs, while this process drives a run on it.
	JobsQueued  int       `json:"jobs_queued"`
	JobsRunning int       `json:"jobs_running"`
	JobsReason  string    `json:"jobs_reason,omitempty"` // why those that are queued wait, in Slurm's words
	Activity    *Activity `json:"activity,omitempty"`    // once a solver has been at work
	Desk
	// Cautions warn of what the front's surrogates cannot vouch for. Lists of runs leave them out.
	Cautions []string `json:"cautions,omitempty"`
}

// Activity is what a solver's workers are doing.
type Activity struct {
	Busy    float64   `json:"busy"` // the share of their time spent on simulations, to a hundredth
	Running []Running `json:"running"`

	// The rest is known only to the process that drives the run.
	Doubtful    int       `json:"doubtful"`              // failures that count only once the solver has worked again
	Retries     int       `json:"retries"`               // not answered yet
	NextAttempt time.Time `json:"next_attempt,omitzero"` // while the solver is down
}

// Running is one simulation under way.
type Running struct {
	Worker    int       `json:"worker"` // from 0
	Step      string    `json:"step"`
	IsRetry   bool      `json:"retry"`
	Since     time.Time `json:"since"`
	Variables []float64 `json:"variables"`
	Folder    string    `json:"folder"` // of its files, within the run's
}

// NewActivity returns nil for a run whose workers have never been at work.
func NewActivity(p store.Progress, running []store.Trial) *Activity {
	if p.WorkerSeconds == 0 && len(running) == 0 {
		return nil
	}
	a := &Activity{Running: []Running{}}
	if p.WorkerSeconds > 0 {
		a.Busy = math.Round(100*p.BusySeconds/p.WorkerSeconds) / 100
	}
	for _, t := range running {
		a.Running = append(a.Running, Running{t.Worker, t.Step, t.IsRetry, t.StartedAt.UTC().Truncate(time.Millisecond), t.X, simulator.FolderName(t.X)})
	}
	return a
}

// Package studyfile writes a whole run as one file, and reads it back with nothing lost.
//
// The file is gzip over lines of JSON: a stamp, a manifest, and then one line for
// each of the files, evaluations, simulations, starts, amendments and picks that the manifest counts,
// and one for the frame. It has no place for a solver's command.
package studyfile

import (
	"bufio"
	"compress/gzip"
	"encoding/json"
	"io"
	"time"

	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

const (
	// Extension ends the name of a study file.
	Extension = "hullfront"
	// Version is the format that this release writes, and the latest that it reads.
	Version    = 2
	formatName = "hullfront-study"
)

type stamp struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type manifest struct {
	Name        string        `json:"name"`
	Origin      string        `json:"origin"` // the id, built-in name or file that the run was started from
	Problem     string        `json:"problem"`
	Method      string        `json:"method"`
	Settings    solve.Values  `json:"settings"`
	Seed        int64         `json:"seed"`
	Workers     int           `json:"workers"`
	Engine      string        `json:"engine"`
	Region      []store.Limit `json:"region"`
	Budgets     []int         `json:"budgets"` // the first, and then each extension
	Pace        float64       `json:"pace"`
	Status      store.Status  `json:"status"`
	Message     string        `json:"message"`
	Seconds     float64       `json:"seconds"`
	CreatedAt   time.Time     `json:"created_at"`
	Files       int           `json:"files"`
	Evaluations int           `json:"evaluations"`
	Simulations int           `json:"simulations"`
	Picks       int           `json:"picks"`

	// Since format 2.
	NewDefaults   bool              `json:"new_defaults,omitempty"` // false if the run began in format 1
	Starts        int               `json:"starts,omitempty"`
	Amendments    int               `json:"amendments,omitempty"`
	Notes         []store.Note      `json:"notes,omitempty"`
	Digests       map[string]string `json:"digests,omitempty"` // of the solver's files
	BusySeconds   float64           `json:"busy_seconds,omitempty"`
	WorkerSeconds float64           `json:"worker_seconds,omitempty"`
}

type attachment struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// evaluation converts to and from solve.Evaluation.
type evaluation struct {
	ID       int         `json:"id"`
	X        []float64   `json:"x"`
	F        []float64   `json:"f,omitempty"` // all minimised
	G        []float64   `json:"g,omitempty"` // signed residuals
	Feasible bool        `json:"feasible"`
	Failure  string      `json:"failure,omitempty"`
	Phase    solve.Phase `json:"phase"`
	Step     string      `json:"step"`
}

// Write writes an archive. JSON's shortest form of a number reads back bit for bit.
func Write(w io.Writer, a run.Archive) (err error) {
	packer := gzip.NewWriter(w)
	buffer := bufio.NewWriter(packer)
	encoder := json.NewEncoder(buffer)
	put := func(line any) {
		if err == nil {
			err = encoder.Encode(line)
		}
	}
	r, source := a.Run, a.Model.Source
	put(stamp{formatName, Version})
	put(manifest{
		Name: r.Name, Origin: r.Problem, Problem: source.Text, Method: r.Method, Settings: r.Settings, Seed: r.Seed,
		Workers: r.Workers, Engine: r.Engine, Region: r.Region, Budgets: append(append([]int{}, r.EarlierBudgets...), r.Budget),
		Pace: r.Pace, Status: r.Status, Message: r.Message, Seconds: r.Seconds, CreatedAt: r.CreatedAt,
		Files: len(source.Files), Evaluations: len(a.Evaluations), Simulations: len(a.Trials), Picks: len(a.Shortlist),
		NewDefaults: !source.IsLegacy,
		Starts:      len(a.Origin.Starts), Amendments: len(a.Amendments), Notes: r.Notes, Digests: a.Origin.Digests, BusySeconds: r.BusySeconds, WorkerSeconds: r.WorkerSeconds,
	})
	for _, name := range source.FileNames() {
		put(attachment{name, source.Files[name]})
	}
	for _, e := range a.Evaluations {
		put(evaluation(*e))
	}
	for _, t := range a.Trials {
		put(simulationOf(t))
	}
	for _, start := range a.Origin.Starts {
		put(start)
	}
	for _, amendment := range a.Amendments {
		put(amendment)
	}
	for _, pick := range a.Shortlist {
		put(pick)
	}
	put(json.RawMessage(a.Frame))
	if err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return packer.Close()
}

package simulator

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// stderrEnd is how much of stderr a Failure keeps.
	stderrEnd = 4096
	// The wait before a retry doubles from the first to the longest, so that a passing fault can pass.
	firstRetryWait   = 2 * time.Second
	longestRetryWait = time.Minute
	// probeFolder is where Probe runs the program.
	probeFolder = "probe"
)

// Engine says where the program runs.
type Engine string

// The engines.
const (
	Local Engine = "local"
	Slurm Engine = "slurm"
)

// Setup is what a Runner needs besides its Config.
type Setup struct {
	Folder    string // of the problem file
	Variables []solve.Variable
	Engine    Engine   // Local if empty
	Work      string   // holds the evaluations' folders; one for each run, and the same after a restart
	Geometry  Geometry // needed if the Config has one

	Formulas Formulas // for templates; without them, braces hold only variables
	Unused   []bool   // for each output, whether a value that is no finite number may pass as NaN
}

// Runner evaluates designs. Its methods are safe for concurrent use, and it holds nothing
// that needs closing.
type Runner struct {
	*program
	work     string
	geometry Geometry
	cluster  *cluster // nil for the local engine
	inUse    sync.Map // folder → channel that closes when it is free

	retryWait time.Duration // the first

	queued, running atomic.Int64
	turns           turns
}

// New makes a Runner for a Config that Parse found no fault in. It fails with Faults in the
// program's files, with a *MachineError, or because the engine is unknown.
func New(c *Config, setup Setup) (*Runner, error) {
	if setup.Work == "" {
		return nil, errors.New("the simulator needs a work folder")
	}
	work, err := filepath.Abs(setup.Work)
	if err != nil {
		return nil, &MachineError{"find the work folder", err}
	}
	p, faults := c.load(setup.Folder, vocabulary{setup.Variables, setup.Formulas}, work)
	if len(faults) > 0 {
		return nil, faults
	}
	if c.Geometry != "" && setup.Geometry == nil {
		return nil, Faults{{"geometry", "needs a [hull] table, whose shape is written there"}}
	}
	r := &Runner{program: p, work: work, geometry: setup.Geometry, retryWait: firstRetryWait}
	r.unused = setup.Unused
	switch setup.Engine {
	case Local, "":
	case Slurm:
		if err := SlurmAvailable(); err != nil {
			return nil, err
		}
		r.cluster = newCluster(work)
	default:
		return nil, fmt.Errorf("unknown engine %q: choose %s or %s", setup.Engine, Local, Slurm)
	}
	if err := os.MkdirAll(work, 0o777); err != nil {
		return nil, &MachineError{"make the work folder", err}
	}
	return r, nil
}

// Folder returns the folder of a design's evaluation, whether or not it exists yet.
func (r *Runner) Folder(x []float64) string {
	return filepath.Join(r.work, FolderName(x))
}

func fingerprint(x []float64) []byte {
	var data []byte
	for _, value := range x {
		data = binary.BigEndian.AppendUint64(data, math.Float64bits(withoutMinusZero(value)))
	}
	sum := sha256.Sum256(data)
	return sum[:10]
}

// Jobs counts the evaluations that wait in Slurm's queue, and those that run.
func (r *Runner) Jobs() (queued, running int) {
	return int(r.queued.Load()), int(r.running.Load())
}

// Evaluate runs the program for x, which has a finite value for each variable, and returns
// outputs in the order of Config.Outputs, all finite but unused ones.
// Its error is a *Failure, a *MachineError,
// or the context's.
func (r *Runner) Evaluate(ctx context.Context, x []float64) ([]float64, error) {
	return r.evaluate(ctx, x, r.Folder(x), r.Retries)
}

// Probe runs a design once more, to learn whether the solver works. It leaves the
// design's own folder alone, and no job behind.
func (r *Runner) Probe(ctx context.Context, x []float64) error {
	own, cancel := context.WithCancel(context.WithoutCancel(ctx)) // without the cause that would keep a job
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	folder := filepath.Join(r.work, probeFolder)
	forget(folder)
	_, err := r.evaluate(own, x, folder, 0)
	return err
}

// Forget makes the next evaluation of a design start afresh, where it would pick up its last Slurm job.
func (r *Runner) Forget(x []float64) { forget(r.Folder(x)) }

func forget(folder string) { _ = os.Remove(filepath.Join(folder, notesFolder, jobFile)) } // there may be none

func (r *Runner) evaluate(ctx context.Context, x []float64, folder string, retries int) ([]float64, error) {
	if len(x) != len(r.variables) {
		return nil, fmt.Errorf("the design has %d values for %d variables", len(x), len(r.variables))
	}
	if err := r.checkShape(x); err != nil {
		return nil, err
	}
	release, err := r.reserve(ctx, folder)
	if err != nil {
		return nil, err
	}
	defer release()
	if err := r.checkTemplates(x); err != nil {
		return nil, err
	}
	turn, leave := r.turns.take(ctx)
	defer leave()

	e := &evaluation{Runner: r, x: x, folder: folder, attempt: 1, turn: turn}
	run := e.runLocally
	if r.cluster != nil {
		run = e.runOnSlurm
	}
	for wait := r.retryWait; ctx.Err() == nil; e.attempt++ {
		outputs, err := e.conclude(run(ctx))
		if err == nil && r.Keep == keepFailed {
			_ = removeFolder(folder) // a leftover is no reason to lose the result
		}
		if _, failed := errors.AsType[*Failure](err); !failed || e.attempt > retries {
			return outputs, err
		}
		closedWithin(wait, ctx.Done())
		wait = min(2*wait, longestRetryWait)
	}
	return nil, ctx.Err()
}

// reserve makes two evaluations of the same design take turns in their folder.
func (r *Runner) reserve(ctx context.Context, folder string) (release func(), err error) {
	mine := make(chan struct{})
	for {
		other, taken := r.inUse.LoadOrStore(folder, mine)
		if !taken {
			return func() { r.inUse.Delete(folder); close(mine) }, nil
		}
		select {
		case <-other.(chan struct{}):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// evaluation is one call of Evaluate.
type evaluation struct {
	*Runner
	x       []float64
	folder  string
	attempt int // from 1
	turn    Turn
}

func (e *evaluation) note(name string) string { return filepath.Join(e.folder, notesFolder, name) }

func (e *evaluation) makeFolder() error {
	err := e.prepare(e.folder, e.x, e.turn.Number)
	if err == nil {
		err = e.writeShape()
	}
	if err != nil {
		return &MachineError{"prepare the evaluation's folder", err}
	}
	return nil
}

// conclude turns the way in which an attempt ended into its result.
func (e *evaluation) conclude(ending error) ([]float64, error) {
	failure, failed := errors.AsType[*Failure](ending)
	if ending != nil && !failed {
		return nil, ending
	}
	if failed && failure.ExitCode > 0 && !failure.isEarly {
		if outputs, err := e.collect(e.folder); err == nil && e.IgnoreExitCode {
			return e.unlessCutShort(outputs)
		} else if err == nil {
			failure.Reason += ", although it gave all its outputs; if they are sound, set ignore_exit_code = true"
		}
	}
	if !failed {
		outputs, err := e.collect(e.folder)
		if err == nil {
			return e.unlessCutShort(outputs)
		}
		if failure, failed = errors.AsType[*Failure](err); !failed {
			failure = &Failure{Kind: BadOutput, Reason: err.Error()}
		}
	}
	failure.Stderr = endOf(filepath.Join(e.folder, stderrFile))
	failure.Folder, failure.Attempts = e.folder, e.attempt
	if err := e.checkDisk(); err != nil {
		return nil, err
	}
	return nil, failure
}

// unlessCutShort guards against a program that ignored a full disk, and left half a number in its file.
func (e *evaluation) unlessCutShort(outputs []float64) ([]float64, error) {
	if e.Protocol == Dakota || e.Protocol == Files {
		if err := e.checkDisk(); err != nil {
			return nil, err
		}
	}
	return outputs, nil
}

// checkDisk finds out whether the disk is full. It does not take the program's word
// for that: one design's mesh may fill some other disk every time.
func (e *evaluation) checkDisk() error {
	test := e.folder + ".room"
	err := os.WriteFile(test, make([]byte, 16<<10), 0o666)
	_ = os.Remove(test)
	if err == nil {
		return nil
	}
	_ = removeFolder(e.folder) // its files are spoilt, and may be what filled the disk
	return &MachineError{"write to the disk", err}
}

// endOf returns "" for a file that cannot be read.
func endOf(path string) string {
	data, cut, _ := readPart(path, stderrEnd, false)
	text := strings.TrimSpace(strings.ToValidUTF8(lineEnds.Replace(string(data)), "\uFFFD"))
	if cut {
		return "…" + text
	}
	return text
}

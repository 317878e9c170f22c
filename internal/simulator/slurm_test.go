//go:build unix

package simulator

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// gated runs until $P/go exists, and then gives its input back.
const gated = `echo $$ >>"$P/pids"; until [ -e "$P/go" ]; do sleep 0.05; done; cat "$1"`

// fakeSlurm puts the stand-ins on the PATH, and returns the folder of their state.
func fakeSlurm(t *testing.T) fixture {
	slurm := fixture{t, t.TempDir()}
	programs, err := filepath.Abs("testdata/slurm")
	must(t, err)
	node, err := os.Executable()
	must(t, err)
	must(t, os.Mkdir(slurm.path("jobs"), 0o777))
	t.Setenv("PATH", programs+":"+os.Getenv("PATH"))
	t.Setenv("FAKE_SLURM", slurm.dir)
	t.Setenv("FAKE_SLURM_NODE", node)
	t.Cleanup(slurm.awaitEmptyQueue)
	return slurm
}

func (f fixture) activeJobs() []string {
	jobs, _ := filepath.Glob(f.path("jobs/*"))
	var active []string
	for _, job := range jobs {
		if (status{state: contents(job + "/state")}).active() {
			active = append(active, job)
		}
	}
	return active
}

func (f fixture) awaitEmptyQueue() {
	f.await("an empty queue", func() bool { return len(f.activeJobs()) == 0 })
}

func (f fixture) awaitPolls(n int) {
	n += f.lines("polls")
	f.await("polls", func() bool { return f.lines("polls") >= n })
}

func (f fixture) awaitJobs(r *Runner, queued, running int) {
	f.Helper()
	f.await("the counts of jobs", func() bool { q, n := r.Jobs(); return q == queued && n == running })
}

func (f fixture) awaitCalls(n int) {
	f.Helper()
	f.await("the program", func() bool { return f.lines("pids") == n })
}

// endJob ends the one active job in the given state.
func (f fixture) endJob(state string) {
	must(f.T, os.WriteFile(f.activeJobs()[0]+"/end", []byte(state), 0o666))
}

// clusterContract holds for the stand-in and for real Slurm.
var clusterContract = map[string]func(*testing.T, Engine){
	"a running job is picked up": func(t *testing.T, engine Engine) {
		f := newFixture(t, gated)
		o := f.start(f.runner(engine, nomadTable), 3)
		f.awaitCalls(1)
		o.interrupt(ErrShutdown)
		r := f.runner(engine, nomadTable)
		o = f.start(r, 3)
		f.awaitJobs(r, 0, 1)
		f.write("go", "")
		o.want(3)
		f.wantLines("calls", 1)
	},
	"jobs that were left can be cancelled": func(t *testing.T, engine Engine) {
		f := newFixture(t, gated)
		o := f.start(f.runner(engine, nomadTable), 3)
		f.awaitCalls(1)
		o.interrupt(ErrShutdown)
		must(t, CancelJobs(t.Context(), f.path("work")))
		f.awaitDeaths()
		f.write("go", "")
		f.start(f.runner(engine, nomadTable), 3).want(3)
		f.wantLines("calls", 2)
	},
	"somebody else cancels": func(t *testing.T, engine Engine) {
		f := newFixture(t, gated)
		r := f.runner(engine, nomadTable)
		o := f.start(r, 3)
		f.awaitCalls(1)
		j := (&evaluation{Runner: r, folder: r.Folder([]float64{3})}).pickUp()
		must(t, exec.Command("scancel", ownJobs(), "--name="+j.name).Run())
		o.wantFailure(Cancelled, "was cancelled")
	},
	"settings are refused": func(t *testing.T, engine Engine) {
		f := newFixture(t, "echo 1")
		f.start(f.runner(engine, nomadTable+"slurm.partition = 'nowhere'"), 1).wantMachineError("Invalid partition")
		f.start(f.runner(engine, nomadTable), 1).want(1)
	},
}

func TestSlurm(t *testing.T) {
	fakeSlurm(t)
	runContracts(t)
}

func runContracts(t *testing.T) {
	for _, tests := range []map[string]func(*testing.T, Engine){contract, clusterContract} {
		for name, test := range tests {
			t.Run(name, func(t *testing.T) { t.Parallel(); test(t, Slurm) })
		}
	}
}

func TestRealSlurm(t *testing.T) {
	if os.Getenv("HULLFRONT_TEST_SLURM") == "" {
		t.Skip("run it through scripts/with-slurm.sh")
	}
	t.Run("a prolog fails", func(t *testing.T) { // alone, since that drains the node
		f := newFixture(t, "echo 5")
		must(t, os.WriteFile(filepath.Join(filepath.Dir(os.Getenv("SLURM_CONF")), "fail-prolog"), nil, 0o666))
		r := f.runner(Slurm, nomadTable)
		o := f.start(r, 3)
		f.await("the second job's reason", func() bool { return strings.Contains(r.Waiting(), "DRAINED") || closedWithin(0, o.done) })
		t.Log(r.Waiting())
		must(t, exec.Command("scontrol", "update", "NodeName=ALL", "State=RESUME").Run())
		o.want(5)
		f.wantLines("calls", 1)
	})
	t.Run("the time limit", func(t *testing.T) {
		t.Parallel()
		f := newFixture(t, gated)
		r := f.runner(Slurm, nomadTable+"[slurm]\ntime = 1\npartition = 'test'\naccount = 'ships'")
		o := f.start(r, 3)
		f.awaitCalls(1)
		j := (&evaluation{Runner: r, folder: r.Folder([]float64{3})}).pickUp()
		must(t, exec.Command("scontrol", "update", "JobName="+j.name, "EndTime=now+2").Run())
		o.wantFailure(TimedOut, "time limit")
		if log := endOf(j.note(slurmLog)); stateInLog(log) != "TIMEOUT" {
			t.Errorf("the log does not tell: %q", log)
		}
	})
	t.Run("cancelled before it starts", func(t *testing.T) {
		t.Parallel()
		f := newFixture(t, "echo 5")
		r := f.runner(Slurm, nomadTable+"slurm.options = ['--begin=now+8']")
		o := f.start(r, 3)
		f.await("the reason", func() bool { return r.Waiting() == "BeginTime" })
		j := (&evaluation{Runner: r, folder: r.Folder([]float64{3})}).pickUp()
		must(t, exec.Command("scancel", ownJobs(), "--name="+j.name).Run())
		o.want(5)
	})
	t.Run("more nodes than there are", func(t *testing.T) {
		t.Parallel()
		f := newFixture(t, "echo 1")
		f.start(f.runner(Slurm, nomadTable+"slurm.options = ['--nodes=2']"), 1).wantMachineError("PartitionNodeLimit")
	})
	t.Run("more than the partition allows", func(t *testing.T) {
		t.Parallel()
		f := newFixture(t, "echo 1")
		f.start(f.runner(Slurm, nomadTable+"slurm.time = '2h'"), 1).wantMachineError("PartitionTimeLimit")
	})
	runContracts(t)
}

func TestJobsShareOnePoll(t *testing.T) {
	slurm, f := fakeSlurm(t), newFixture(t, gated)
	slurm.write("hold", "")
	r := f.runner(Slurm, nomadTable+"[slurm]\npartition = 'cfd'\ntime = '2h'\ncores = 8\naccount = 'ships'\noptions = ['--mem=1G']")
	began := time.Now()
	var outcomes []*outcome
	for i := range 8 {
		outcomes = append(outcomes, f.start(r, float64(i)))
	}
	slurm.awaitPolls(5)
	f.awaitJobs(r, 8, 0)
	must(t, os.Remove(slurm.path("hold")))
	f.awaitJobs(r, 0, 8)
	f.write("go", "")
	for i, o := range outcomes {
		o.want(float64(i))
	}
	f.awaitJobs(r, 0, 0)
	if polls, most := slurm.lines("polls"), 1+int(time.Since(began)/r.cluster.quickest); polls > most {
		t.Errorf("%d polls, want at most %d", polls, most)
	}
	if got := contents(slurm.path("submitted")); strings.Count(got, "--partition=cfd --account=ships --cpus-per-task=8 --time=120 --mem=1G") != 8 {
		t.Errorf("sbatch got %s", got)
	}
}

func TestTimeInTheQueueIsFree(t *testing.T) {
	fakeSlurm(t)
	r := newFixture(t, "echo 1").runner(Slurm, nomadTable+"timeout = '10m'")
	j, err := (&evaluation{Runner: r, x: []float64{1}, folder: r.Folder([]float64{1}), attempt: 1}).newJob()
	must(t, err)
	began := time.Now()
	for _, poll := range []struct {
		minute   time.Duration
		state    string
		isTooOld bool
	}{{0, "PENDING", false}, {60, "PENDING", false}, {120, "RUNNING", false}, {129, "RUNNING", false}, {130, "RUNNING", true}} {
		_, err := j.update(t.Context(), &listing{asked: began.Add(poll.minute * time.Minute), jobs: map[string]status{j.name: {"1", poll.state, "None"}}})
		if err != nil || j.has(timedOutFile) != poll.isTooOld {
			t.Fatalf("at minute %d the job has run for %v: %v", poll.minute, j.ran, err)
		}
	}
}

func TestEndStates(t *testing.T) {
	for state, kind := range map[string]Kind{"TIMEOUT": TimedOut, "OUT_OF_MEMORY": Failed, "FAILED": Failed} {
		t.Run(state, func(t *testing.T) {
			slurm, f := fakeSlurm(t), newFixture(t, gated)
			o := f.start(f.runner(Slurm, nomadTable), 1)
			f.awaitCalls(1)
			slurm.endJob(state)
			o.wantFailure(kind, "Slurm job")
		})
	}
}

func TestBrokenNodesAreNotTheDesignsFault(t *testing.T) {
	slurm, f := fakeSlurm(t), newFixture(t, gated)
	o := f.start(f.runner(Slurm, nomadTable), 1)
	for i := range maxLosses {
		f.awaitCalls(i + 1)
		slurm.endJob("NODE_FAIL")
	}
	o.wantMachineError("NODE_FAIL")
}

func TestJobThatCannotStart(t *testing.T) {
	slurm, f := fakeSlurm(t), newFixture(t, gated)
	slurm.write("hold", "")
	r := f.runner(Slurm, nomadTable)
	o := f.start(r, 1)
	f.await("the job", func() bool { return len(slurm.activeJobs()) == 1 })
	slurm.endJob("FAILED")
	o.wantMachineError("must be shared")
	slurm.write("reason", "PartitionTimeLimit")
	f.start(r, 1).wantMachineError("would wait for ever")
}

func TestSubmissionWaitsForTheController(t *testing.T) {
	for _, trouble := range []string{"away", "full", "doubt"} {
		t.Run(trouble, func(t *testing.T) {
			slurm, f := fakeSlurm(t), newFixture(t, gated)
			slurm.write(trouble, "AssocGrpSubmitJobsLimit")
			slurm.write("hold", "")
			o := f.start(f.runner(Slurm, nomadTable), 3)
			slurm.awaitPolls(3)
			_ = os.Remove(slurm.path(trouble))
			must(t, os.Remove(slurm.path("hold")))
			f.awaitCalls(1)
			slurm.write("away", "")
			slurm.awaitPolls(3)
			f.write("go", "")
			o.want(3)
			slurm.wantLines("submitted", 1)
		})
	}
}

func TestControllerThatStaysAway(t *testing.T) {
	slurm, f := fakeSlurm(t), newFixture(t, "echo 1")
	slurm.write("away", "")
	r := f.runner(Slurm, nomadTable)
	r.cluster.patience = 100 * time.Millisecond
	f.start(r, 1).wantMachineError("Unable to contact")
	must(t, os.Remove(slurm.path("away")))
	f.start(r, 1).want(1)
}

// TestRestartAtEachStep leaves on disk what a process that is killed at each step would leave.
func TestRestartAtEachStep(t *testing.T) {
	for step, name := range []string{"before sbatch", "before the id arrived", "after the job was forgotten"} {
		t.Run(name, func(t *testing.T) {
			slurm, f := fakeSlurm(t), newFixture(t, "echo 6")
			slurm.write("hold", "")
			r := f.runner(Slurm, nomadTable)
			j, err := (&evaluation{Runner: r, x: []float64{1}, folder: r.Folder([]float64{1}), attempt: 1}).newJob()
			must(t, err)
			if step >= 1 {
				must(t, exec.Command("sbatch", j.sbatchArguments(j.name)...).Run())
			}
			if step == 2 {
				must(t, os.Remove(slurm.path("hold")))
				slurm.awaitEmptyQueue()
				must(t, os.Rename(slurm.path("jobs"), slurm.path("forgotten")))
			}
			o := f.start(f.runner(Slurm, nomadTable), 1)
			if step < 2 {
				slurm.awaitPolls(3)
				must(t, os.Remove(slurm.path("hold")))
			}
			o.want(6)
			slurm.wantLines("submitted", 1)
		})
	}
}

func TestRepeatedSubmissionRunsOnce(t *testing.T) {
	slurm, f := fakeSlurm(t), newFixture(t, "echo 6")
	r := f.runner(Slurm, nomadTable)
	j, err := (&evaluation{Runner: r, x: []float64{1}, folder: r.Folder([]float64{1}), attempt: 1}).newJob()
	must(t, err)
	for range 2 {
		must(t, exec.Command("sbatch", j.sbatchArguments(j.name)...).Run())
	}
	f.start(r, 1).want(6)
	slurm.awaitEmptyQueue()
	f.wantLines("calls", 1)
}

func TestRestartRemembersAttempts(t *testing.T) {
	fakeSlurm(t)
	f := newFixture(t, `[ $(wc -l <"$P/calls") -gt 1 ] || exit 4; `+gated+"; exit 5")
	o := f.start(f.runner(Slurm, nomadTable+"retries = 1"), 1)
	f.awaitCalls(1)
	o.interrupt(ErrShutdown)
	f.write("go", "")
	f.start(f.runner(Slurm, nomadTable+"retries = 1"), 1).wantFailure(Failed, "code 5")
	f.wantLines("calls", 2)
}

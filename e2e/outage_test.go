package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestAnOutageIsWaitedOutAndCostsNothing(t *testing.T) {
	for _, flags := range []string{"--workers 1", "--workers 8", "--workers 4 --set batch=4", "--workers 4 --method modha", "--workers 2 --no-store"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			y := newYard(t, "")
			y.write("down-after", "20")
			p := background(t, y.dir, nil, append([]string{"solve", y.file, "--budget", "50"}, strings.Fields(flags)...)...)
			eventually(t, "it says that it waits", func() bool { return strings.Contains(p.said(), "Paused. The solver seems to be down") })
			isStored := !strings.Contains(flags, "no-store")
			if isStored {
				eventually(t, "another process sees that too", func() bool { return strings.Contains(succeed(t, y.dir, "runs"), "paused") })
				if history := y.history(1); history.count("status", "failed") > 0 {
					t.Errorf("the streak is charged: %v", history)
				}
			}
			y.remove("down")
			wantSaid(t, p.end(), 0, "27000@dock does not answer", "50 evaluations, ")
			if count := len(y.calls("ok")); count > 53 || strings.Contains(p.said(), " failed,") {
				t.Errorf("%d calls succeeded, and it said %s", count, p.said())
			}
			if isStored && flags != "--workers 8" {
				calm := newYard(t, "")
				calm.solve("--budget 50 " + flags)
				if !slices.EqualFunc(y.history(1), calm.history(1), slices.Equal) {
					t.Error("the history is not that of an unbroken run")
				}
			}
		})
	}
}

func TestARegionThatFailsIsNoOutage(t *testing.T) {
	for _, flags := range []string{"--workers 1", "--workers 8", "--workers 4 --method modir", "--workers 4 --method nsga2"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			y := newYard(t, `$1 < 2.2 { exit 1 }`) // 40% of the box, and the lighter end of the front
			got := y.solve("--budget 100 " + flags)
			history := y.history(1)
			extra := len(y.calls("ok")) + len(y.calls("failed")) - 100
			if got.code != 0 || strings.Contains(got.stderr, "Paused") || len(history) != 101 || history.count("status", "failed") == 0 || extra > 6 {
				t.Errorf("with %d calls beyond the budget, it said %s", extra, got.stderr)
			}
		})
	}
}

func TestFailedDesignsAreRetriedWithTheirBudgetReturned(t *testing.T) {
	for _, method := range []string{"auto", "modha"} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			y := newYard(t, `$2 > 3 { exit 1 }`)
			wantSaid(t, y.solve("--budget 30 --workers 3 --method "+method), 0)
			before := y.history(1)
			failed, one := before.count("status", "failed"), 1+slices.Index(before.column("status"), "failed")
			wantSaid(t, command(y.dir, "", "resume", "1", "--retry", fmt.Sprint(1+slices.Index(before.column("status"), "ok"))), 2, "cannot be retried")
			wantSaid(t, command(y.dir, "", "resume", "1", "--retry-failed"), 0, fmt.Sprintf("30 evaluations, %d failed", failed))

			y.write("quirk", "")
			calls := len(y.calls("ok"))
			succeed(t, y.dir, "resume", "1", "--retry", fmt.Sprint(one))
			if after := y.history(1); after.count("status", "failed") != failed-1 || after.column("status")[one-1] != "ok" {
				t.Errorf("after one retry the history is %v", after)
			}
			succeed(t, y.dir, "resume", "1", "--retry-failed", "--workers", "2")
			if after := y.history(1); after.count("status", "ok") != 30 || !slices.Equal(after.column("h"), before.column("h")) || len(y.calls("ok")) != calls+failed {
				t.Errorf("after %d calls for %d failures the history is %v", len(y.calls("ok"))-calls, failed, after)
			}
			wantSaid(t, command(y.dir, "", "resume", "1", "--budget", "40"), 0, "40 evaluations, ")
			if len(y.calls("ok")) != calls+failed+10 {
				t.Errorf("ten more evaluations took %d calls", len(y.calls("ok"))-calls-failed)
			}
		})
	}
}

func TestAReusedFailureIsRetriedInTheNewRun(t *testing.T) {
	t.Parallel()
	y := newYard(t, `$2 > 3 { exit 1 }`)
	wantSaid(t, y.solve("--budget 12 --method sample"), 0)
	wantSaid(t, y.solve("--reuse 1 --budget 5"), 0)
	inFirst, inSecond, calls := y.history(1).count("status", "failed"), y.history(2).count("status", "failed"), len(y.calls("ok"))
	y.write("quirk", "")
	succeed(t, y.dir, "resume", "2", "--retry-failed")
	wantSaid(t, command(y.dir, "", "resume", "2", "--budget", "7"), 0, "7 evaluations")
	if after := y.history(2); inFirst == 0 || after.count("status", "ok") != 12+7 || len(y.calls("ok")) != calls+inSecond+2 {
		t.Errorf("after %d calls for %d failures the history is %v", len(y.calls("ok"))-calls, inSecond, after)
	}
	if got := y.history(1).count("status", "failed"); got != inFirst {
		t.Errorf("the earlier run now has %d failures, and had %d", got, inFirst)
	}
}

func TestAFailureStillInDoubtIsNotReused(t *testing.T) {
	t.Parallel()
	// The fourth call fails, and the fifth hangs, so the run never learns whose fault that was.
	y := newYard(t, `{ while ((getline line < (ENVIRON["HULLFRONT_PROBLEM_DIR"] "/log")) > 0) calls++ }
		calls == 3 { exit 1 }
		calls == 4 { system("touch \"$HULLFRONT_PROBLEM_DIR/hung\"; sleep 600") }`)
	p := background(t, y.dir, nil, "solve", y.file, "--budget", "10", "--workers", "1")
	eventually(t, "the fifth call hangs", func() bool { return os.Remove(filepath.Join(y.dir, "hung")) == nil })
	must(0, p.Process.Signal(os.Interrupt))
	p.end()
	wantSaid(t, y.solve("--reuse 1 --budget 0"), 0, "3 more reused", "1 design with a failure that may have been the solver's")
}

func TestAFullDiskOnOneDesignAloneIsItsFailure(t *testing.T) {
	t.Parallel()
	y := newYard(t, `$1 == 2.5 && $2 == 2.5 && $3 == 0.5 { print "mesher: No space left on device" > "/dev/stderr"; exit 1 }`)
	wantSaid(t, y.solve("--budget 12 --method modir"), 0, "12 evaluations, 1 failed")
}

func TestARetryWaitsForAPassingFault(t *testing.T) {
	t.Parallel()
	y := newYard(t, "")
	y.write("timed", "")
	y.edit("protocol", "retries = 5, protocol")
	y.write("down", "")
	p := background(t, y.dir, nil, "solve", y.file, "--budget", "1")
	eventually(t, "the first attempt has failed", func() bool { return len(y.calls("down")) > 0 })
	y.remove("down")
	wantSaid(t, p.end(), 0, "1 evaluation, 1 on the front")
	if wait := y.calls("ok")[0].began - y.calls("down")[0].ended; wait < 1 { // a slow machine only makes it longer
		t.Errorf("the retry came after %g s", wait)
	}
}

func TestARunResumedWithOtherArithmeticRepeatsNothing(t *testing.T) {
	for _, flags := range []string{"--workers 1", "--workers 4", "--workers 4 --set batch=4", "--workers 4 --method nsga2 --set population=10", "--workers 4 --method modha"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			y := newYard(t, `{ system("exec sleep 0.02") }`)
			p := background(t, y.dir, nil, append([]string{"solve", y.file, "--budget", "100"}, strings.Fields(flags)...)...)
			eventually(t, "it is halfway", func() bool { return len(y.calls("ok")) >= 45 })
			must(0, p.Process.Signal(syscall.SIGTERM))
			p.end()
			paid, calls := y.history(1), len(y.calls("ok"))
			wantSaid(t, background(t, y.dir, []string{"GODEBUG=cpu.fma=off"}, "resume", "1").end(), 0, "100 evaluations")
			for _, c := range y.calls("ok")[calls:] {
				for i, b := range paid.numbers("b") {
					if isNear(c.x, []float64{b, paid.numbers("h")[i], paid.numbers("r")[i]}, 1e-6) {
						t.Errorf("design %d was simulated again, as %v", i+1, c.x)
					}
				}
			}
			if strings.Contains(flags, "method") {
				calm := newYard(t, "")
				calm.solve("--budget 100 " + flags)
				if !isNear(y.history(1).numbers("b"), calm.history(1).numbers("b"), 1e-9) {
					t.Error("the history is not that of an unbroken run")
				}
			}
		})
	}
}

func TestASlowSimulationHoldsUpNoOtherWorker(t *testing.T) {
	t.Parallel()
	y := newYard(t, `$1 == 2.5 && $2 == 2.5 { system("while [ -e \"$HULLFRONT_PROBLEM_DIR/hold\" ]; do sleep 0.05; done") }`)
	y.write("hold", "")
	s := serveData(t, y.dir, "--problems", y.dir)
	s.startRun(`{"problem": "beam", "budget": 30, "workers": 1}`)
	eventually(t, "the one worker is held", func() bool { return len(s.run(1).Activity.Running) == 1 })
	s.call("PATCH", "/runs/1", `{"workers": 2}`)
	eventually(t, "the second has made all the rest", func() bool { return s.run(1).Evaluations == 29 })
	if run := s.run(1); run.Workers != 2 || run.FrontSize == 0 || len(run.Activity.Running) != 1 {
		t.Errorf("the run is %+v", run)
	}
	s.call("POST", "/runs/1/pause", "")
	y.remove("hold")
	eventually(t, "its result joins the front of the paused run", func() bool { return s.run(1).Evaluations == 30 })
	if s.await(1, "finished"); len(y.calls("ok")) != 30 {
		t.Errorf("the solver was called %d times", len(y.calls("ok")))
	}
}

// hugeProblem has as many variables, objectives and constraints as a problem may.
func hugeProblem() string {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, "[[variable]]\nname = 'x%d'\nmin = 0\nmax = 1\n", i)
	}
	for j := range 6 {
		fmt.Fprintf(&text, "[[objective]]\nname = 'f%d'\ngoal = 'minimize'\nformula = 'sin(x%d + x%d) + exp(x%d)*x%d'\n", j, j, j+7, j+20, j+50)
	}
	for i := range 1000 {
		fmt.Fprintf(&text, "[[constraint]]\nname = 'g%d'\nformula = 'sin(3*x%d)*x%d + exp(x%d) <= 3.2'\n", i, i%200, (7*i+i/200+1)%200, (13*i+5)%200)
	}
	return text.String()
}

// How soon is for BenchmarkStopping to tell: left alone, this run would go on for hours.
func TestAMethodDeepInItsSumsCanBeStopped(t *testing.T) {
	dir := t.TempDir()
	file := writeFile(t, dir, "huge.toml", hugeProblem())
	s := serveData(t, dir, "--problems", dir)
	s.startRun(`{"problem": "huge", "budget": 20000}`)
	eventually(t, "the first sample is in", func() bool { return s.run(1).Evaluations >= 400 })
	s.restart(syscall.SIGTERM)
	s.call("POST", "/runs/1/stop", "")
	s.await(1, "stopped")
	s.call("POST", "/runs/1/resume", "")
	s.call("DELETE", "/runs/1", "")

	p := background(t, dir, nil, "solve", file, "--budget", "20000")
	eventually(t, "the first sample is in", func() bool { return strings.Contains(s.call("GET", "/runs", ""), `"evaluations":4`) })
	must(0, p.Process.Signal(os.Interrupt))
	wantSaid(t, p.end(), 1, "carry on with 'webapp resume 2'")
}

package e2e

import (
	"fmt"
	"os"
	"slices"
	"syscall"
	"testing"
	"time"
)

// BenchmarkBusyWorkers gives the share of 8 workers' time that goes into 200 simulations, until the last one starts.
func BenchmarkBusyWorkers(b *testing.B) {
	const chance = `u = 1e6*($1 + 2*$2 + 3*$3); u -= int(u)` // from the design's later digits
	for _, times := range [][2]string{{"log-uniform", "0.25 * 20^u"}, {"one in ten slow", "(u < 0.1 ? 10 : 0.5)"}} {
		for _, flags := range []string{"", "--set batch=8"} {
			b.Run(times[0]+" "+flags, func(b *testing.B) {
				for b.Loop() {
					y := newYard(b, fmt.Sprintf(`{ %s; system("sleep " %s) }`, chance, times[1]))
					y.write("timed", "")
					wantSaid(b, y.solve("--budget 200 --workers 8 "+flags), 0)
					var starts []float64
					for _, c := range y.calls("ok") {
						starts = append(starts, c.began)
					}
					first, last, busy := slices.Min(starts), slices.Max(starts), 0.0
					for _, c := range y.calls("ok") {
						busy += min(c.ended, last) - c.began
					}
					b.ReportMetric(100*busy/(8*(last-first)), "%busy")
				}
			})
		}
	}
}

// BenchmarkStopping gives the longest of four answers, each to a run of the largest problem that has been at work for 10 s.
func BenchmarkStopping(b *testing.B) {
	for b.Loop() {
		dir := b.TempDir()
		writeFile(b, dir, "huge.toml", hugeProblem())
		s := serveData(b, dir, "--problems", dir)
		s.startRun(`{"problem": "huge", "budget": 2000}`)
		longest, peak := time.Duration(0), 0.0
		for _, act := range []func(){
			func() {
				s.call("POST", "/runs/1/stop", "")
				s.await(1, "stopped")
				s.call("POST", "/runs/1/resume", "")
			},
			func() { s.restart(syscall.SIGTERM) },
			func() { s.restart(os.Interrupt) },
			func() { s.call("DELETE", "/runs/1", "") },
		} {
			time.Sleep(10 * time.Second)
			peak = max(peak, s.megabytes("VmHWM"))
			start := time.Now()
			act()
			longest = max(longest, time.Since(start))
		}
		b.ReportMetric(longest.Seconds(), "s/answer")
		b.ReportMetric(peak, "peak-MB")
	}
}

// BenchmarkOpenedRuns gives the memory that a server holds after twelve wide runs have been opened.
func BenchmarkOpenedRuns(b *testing.B) {
	dir := b.TempDir()
	file := writeFile(b, dir, "huge.toml", hugeProblem())
	for range 12 {
		succeed(b, dir, "solve", file, "--method", "nsga2", "--budget", "8000")
	}
	for b.Loop() {
		s := serveData(b, dir)
		for run := range 12 {
			s.run(run + 1)
		}
		time.Sleep(6 * time.Second)
		b.ReportMetric(s.megabytes("VmRSS"), "held-MB")
		b.ReportMetric(s.megabytes("VmHWM"), "peak-MB")
	}
}

package e2e

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"syscall"
	"testing"

	"github.com/hullfront/hullfront/internal/catalog"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/studyfile"
)

// largeStudy has 50,000 evaluations of DTLZ2, of which every fifth lies on the
// front, and the others behind one of those.
func largeStudy(b *testing.B) string {
	model, rng := must(catalog.Load("dtlz2")), rand.New(rand.NewPCG(1, 2))
	var designs [][]float64
	for range 10_000 {
		best := slices.Repeat([]float64{0.5}, len(model.Variables))
		best[0], best[1] = rng.Float64(), rng.Float64()
		for range 4 {
			worse := slices.Clone(best)
			for i := 2; i < len(worse); i++ {
				worse[i] = rng.Float64()
			}
			designs = append(designs, worse)
		}
		designs = append(designs, best)
	}
	archive := run.TableArchive(model, "a large table", len(designs))
	archive.Evaluations = must(model.Search().AssessAll(b.Context(), designs, 1))
	for _, e := range archive.Evaluations {
		e.Phase = solve.Global
	}
	var file bytes.Buffer
	must(0, studyfile.Write(&file, archive))
	return file.String()
}

// BenchmarkWorkbench times, by the browser's clock, the table's first rows after
// a restart of the server, and a typed filter up to the frame that shows it.
func BenchmarkWorkbench(b *testing.B) {
	s := serve(b)
	if imported := decode[runInfo](s.call("POST", "/studies", largeStudy(b))); imported.FrontSize != 10_000 {
		b.Fatalf("the run is %+v", imported)
	}
	for _, show := range []string{"front", "all"} {
		b.Run(show, func(b *testing.B) {
			p := s.browse("/")
			var tables, filters []float64
			for b.Loop() {
				p.visit("/")
				s.restart(syscall.SIGTERM)
				p.visit(fmt.Sprintf("/explore?runs=1&show=%s&filter=f1::", show))
				p.until(`performance.getEntriesByName("table shown").length`)
				tables = append(tables, ask[float64](p, `performance.getEntriesByName("table shown")[0].startTime`))
				p.until(`$("#parallel").data?.some((t) => t.name?.startsWith("Design"))`)
				for i := range 5 {
					filters = append(filters, timeFilter(p, 0.9-0.1*float64(i)))
				}
			}
			for unit, times := range map[string][]float64{"table": tables, "filter": filters} {
				slices.Sort(times)
				b.ReportMetric(math.Round(times[len(times)/2]), unit+"-median-ms")
				b.ReportMetric(math.Round(slices.Max(times)), unit+"-worst-ms")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// timeFilter first leaves the plots a moment, as a user does between two filters.
func timeFilter(p *page, greatest float64) float64 {
	return ask[float64](p, `(async () => {
		await new Promise((resolve) => setTimeout(resolve, 1500));
		const [input, before, start] = [$$(".filter input")[1], %s, performance.now()];
		input.value = %g;
		input.dispatchEvent(new Event("input"));
		do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))); while (%[1]s === before);
		return performance.now() - start;
	})()`, tableRows, greatest)
}

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func runBench(t *testing.T, args ...string) (code int, stdout, stderr string) {
	var out, messages bytes.Buffer
	code = execute(t.Context(), append([]string{"bench"}, args...), strings.NewReader(""), &out, &messages)
	return code, out.String(), messages.String()
}

func TestBenchPrintsScoresAndWritesProfiles(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	code, stdout, stderr := runBench(t, "design", "--method", "dms", "--method", "nsga2", "--budget", "100", "--set", "population=20", "--profiles", folder)
	lines := strings.Split(strings.TrimSpace(stdout), "\n")
	if code != 0 || len(lines) != 10 || !strings.Contains(stderr, "16 of 16") {
		t.Fatalf("exit %d\n%s%s", code, stdout, stderr)
	}
	if headings := strings.Fields(lines[0]); headings[1] != "dms" || headings[2] != "nsga2" || !strings.HasPrefix(lines[9], "mean") || !strings.HasSuffix(lines[9], "0.891") {
		t.Errorf("the table lacks the methods, or the best peers' recorded mean:\n%s", stdout)
	}
	for name, want := range map[string]string{"profiles.csv": "delta,nsga2,1,", "profiles.svg": "Hypervolume"} {
		if text, err := os.ReadFile(filepath.Join(folder, name)); err != nil || !bytes.Contains(text, []byte(want)) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
}

func TestBenchScoresASuiteWithoutPeers(t *testing.T) {
	code, stdout, stderr := runBench(t, "shifted", "--method", "dms")
	if code != 0 || !strings.Contains(stderr, "1000 evaluations") || strings.Contains(stdout+stderr, "peer") {
		t.Errorf("exit %d\n%s%s", code, stdout, stderr)
	}
}

func TestBenchRefusesBadInputBeforeItRuns(t *testing.T) {
	for args, cause := range map[string]string{
		"easy":                                 "unknown suite",
		"hard --method simplex":                "unknown method",
		"hard --method direct":                 "at most 1 objective",
		"hard --budget 0":                      "--budget",
		"hard --problem tnk":                   "no problem",
		"hard --method dms --set gamma=1":      "no chosen method",
		"hard --method dms --set polling=half": "one of complete",
		"hard --profiles out":                  "at least twice",
		"claims dms":                           "unknown claim",
	} {
		if code, stdout, stderr := runBench(t, strings.Fields(args)...); code != exitBadInput || stdout != "" || !strings.Contains(stderr, cause) {
			t.Errorf("bench %s: exit %d, %q", args, code, stderr)
		}
	}
}

func TestTheManualHasTheQuickClaimsAsMeasured(t *testing.T) {
	manual, err := os.ReadFile("../../docs/measurements/claims.md")
	if err != nil {
		t.Fatal(err)
	}
	code, stdout, stderr := runBench(t, "claims", "multidirect", "multiglods")
	if code != 0 || strings.Count(stdout, "## ") != 2 {
		t.Fatalf("exit %d\n%s%s", code, stdout, stderr)
	}
	// Only the verdicts: the last digits of a figure may differ between processors.
	for line := range strings.Lines(stdout) {
		if verdict, _, _ := strings.Cut(line, "("); strings.HasPrefix(line, "- ") && !bytes.Contains(manual, []byte(verdict)) {
			t.Errorf("docs/measurements/claims.md lacks %q", verdict)
		}
	}
}

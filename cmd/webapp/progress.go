package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/store"
)

// logGap spaces the progress lines when they go to a file, not to a terminal.
const logGap = 30 * time.Second

// showProgress reports on a run until done is closed.
func showProgress(w io.Writer, study *run.Run, done <-chan struct{}) {
	file, isFile := w.(*os.File)
	isTerminal := isFile && term.IsTerminal(int(file.Fd()))
	bar := progressbar.NewOptions(max(1, study.Info().Budget),
		progressbar.OptionSetWriter(w), progressbar.OptionSetVisibility(isTerminal), progressbar.OptionShowCount(),
		progressbar.OptionClearOnFinish(), progressbar.OptionSetWidth(24))
	defer func() { _ = bar.Finish() }()

	// Notes come at once, so that a warning is seen before hours are spent.
	said, isWaiting := map[string]bool{}, false
	say := func(text string) {
		if !said[text] {
			_ = bar.Clear()
			fmt.Fprintln(w, text)
		}
		said[text] = true
	}
	logged := time.Now()
	for ticks, isOver := time.Tick(100*time.Millisecond), false; ; {
		info := study.Info()
		for _, note := range info.Notes {
			say(spell(note))
		}
		if isOver {
			return
		}
		if info.JobsReason != "" {
			say("Slurm's reason for jobs to wait: " + info.JobsReason)
		}
		if info.Status == store.Paused && info.Message != "" {
			say("Paused. " + info.Message)
			isWaiting = true
		} else if isWaiting && info.Status == store.Running {
			_ = bar.Clear()
			fmt.Fprintln(w, "The run carries on.")
			maps.DeleteFunc(said, func(text string, _ bool) bool { return strings.HasPrefix(text, "Paused. ") })
			isWaiting = false
		}
		bar.Describe(fmt.Sprintf("%d on the front", info.FrontSize))
		_ = bar.Set(info.Evaluations) // a bar that cannot be drawn must not end the run
		if !isTerminal && time.Since(logged) > logGap {
			logged = time.Now()
			fmt.Fprintf(w, "%d of %d evaluations, %d on the front\n", info.Evaluations, info.Budget, info.FrontSize)
		}
		select {
		case <-done:
			isOver = true
		case <-ticks:
		}
	}
}

func spell(note store.Note) string {
	if note.IsWarning {
		return "Warning: " + note.Text
	}
	return note.Text
}

func warnOf(w io.Writer, cautions []string) {
	for _, text := range cautions {
		fmt.Fprintln(w, spell(store.Note{Text: text, IsWarning: true}))
	}
}

func summarise(w io.Writer, study *run.Run) {
	info := study.Info()
	line := fmt.Sprintf("%d evaluations", info.Evaluations)
	if info.Evaluations == 1 {
		line = "1 evaluation"
	}
	if info.ID > 0 {
		line = fmt.Sprintf("Run %d: %s", info.ID, line)
	}
	if info.Reused > 0 && study.IsTold() {
		line += fmt.Sprintf(", %d more of your own or from earlier runs", info.Reused)
	} else if info.Reused > 0 {
		line += fmt.Sprintf(", %d more reused from earlier runs", info.Reused)
	}
	if info.Failed > 0 {
		line += fmt.Sprintf(", %d failed", info.Failed)
	}
	fmt.Fprintf(w, "%s, %d on the front.\n", line, info.FrontSize)
	if info.Status == store.Waiting {
		fmt.Fprintln(w, whatToTell(info))
	}
	if info.Activity != nil && info.Workers > 1 {
		fmt.Fprintf(w, "The workers were busy %.0f%% of the time.\n", 100*info.Activity.Busy)
	}
	if info.Status != store.Failed && info.Message != "" {
		fmt.Fprintln(w, info.Message)
	}
	if study.Model.IsSimulated {
		frame, _ := study.Frame().Decode() // one that cannot be read has no estimates
		for _, estimate := range frame.Estimates {
			fmt.Fprintln(w, estimate.Text)
		}
	}
	warnOf(w, study.Report().Cautions)
	shortfall := study.Shortfall()
	if shortfall == nil {
		return
	}
	fmt.Fprintln(w, shortfall.Message)
	if nearest, err := study.Evaluations(shortfall.Design); err == nil {
		fmt.Fprintf(w, "Design %d: %s\n", shortfall.Design, study.Model.Spell(nearest[0].X))
	}
}

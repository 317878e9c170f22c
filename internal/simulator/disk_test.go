//go:build unix

package simulator

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFoldersBesideTheSearchAreShownMeasuredAndCleared(t *testing.T) {
	f := newFixture(t, "")
	work, beside := f.path("runs/1"), FolderName([]float64{2})
	f.write(filepath.Join("runs/1", FolderName([]float64{1}), "mesh/points"), "12345")
	f.write(filepath.Join("runs/1", BesideFolder, beside, stdoutFile), "678")
	f.write("runs/1/notes.txt", "the user's own")
	f.write("runs/.trash/leftover/mesh", "of a process that was killed")
	must(t, os.Chmod(filepath.Join(work, FolderName([]float64{1}), "mesh"), 0o555))

	exhibit, err := OpenExhibit(work, beside, nil)
	must(t, err)
	if files := exhibit.Files(); len(files) != 1 || files[0].Text != "678" {
		t.Errorf("it shows %v", files)
	}
	must(t, exhibit.Close())
	if use, err := MeasureWork(work); err != nil || use != (DiskUse{Folders: 2, Bytes: 8}) {
		t.Errorf("it measures %v, %v", use, err)
	}
	must(t, ClearWork(work))
	if use, err := MeasureWork(work); err != nil || use != (DiskUse{}) || !exists(f.path("runs/1/notes.txt")) {
		t.Errorf("after clearing it measures %v, %v", use, err)
	}
	f.await("an empty trash", func() bool { return !exists(f.path("runs/.trash")) })
	must(t, RemoveWork(work))
	if exists(work) {
		t.Error("the work folder is still there")
	}
}

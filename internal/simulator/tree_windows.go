package simulator

import (
	"os"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// resumeProcess takes the place of ResumeThread, for which os/exec keeps no handle.
var resumeProcess = windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess")

// tree is a program with all that it starts, held in a job object. Windows ends the job when
// its handle closes, which also happens when we are killed outright.
type tree struct{ job windows.Handle }

func startTree(cmd *exec.Cmd) (*tree, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	t := &tree{job}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		err = t.start(cmd)
	}
	if err != nil {
		t.release()
		return nil, err
	}
	return t, nil
}

// start holds the program until it is in the job, so that it can neither end nor start a child before that.
func (t *tree) start(cmd *exec.Cmd) error {
	shield(cmd)
	cmd.SysProcAttr.CreationFlags |= windows.CREATE_SUSPENDED
	quoteForCmd(cmd)
	if err := cmd.Start(); err != nil {
		return err
	}
	if err := t.admit(cmd.Process.Pid); err != nil {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		return err
	}
	return nil
}

func (t *tree) admit(pid int) error {
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE|windows.PROCESS_SUSPEND_RESUME, false, uint32(pid))
	if err != nil {
		return err
	}
	defer func() { _ = windows.CloseHandle(process) }()
	if err := windows.AssignProcessToJobObject(t.job, process); err != nil {
		return err
	}
	if status, _, _ := resumeProcess.Call(uintptr(process)); status != 0 {
		return windows.NTStatus(status)
	}
	return nil
}

// askToEnd kills, since Windows has no gentler request that every program heeds.
func (t *tree) askToEnd() { t.kill() }

func (t *tree) kill() { _ = windows.TerminateJobObject(t.job, 1) }

func (t *tree) release() { _ = windows.CloseHandle(t.job) }

// shield keeps the console's Ctrl-C from a command, which we end ourselves.
func shield(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

// crashOf returns nil for a program that exited by itself. Windows gives a crash as an exit code.
func crashOf(state *os.ProcessState) error {
	switch status := windows.NTStatus(state.ExitCode()); {
	case status == windows.STATUS_DLL_NOT_FOUND:
		return interruption(Failed, "the program cannot find one of its DLLs (status 0x%X)", uint32(status))
	case status>>28 == 0xC: // the system's own errors
		return interruption(Failed, "the program crashed with status 0x%X", uint32(status))
	}
	return nil
}

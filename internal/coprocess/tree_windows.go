package coprocess

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A tree is a job object. Its processes are killed when its handle is closed, and so also when this process dies.
type tree struct{ job windows.Handle }

func startTree(cmd *exec.Cmd) (tree, error) {
	t, err := newJob()
	if err != nil {
		return tree{}, fmt.Errorf("creating a job object: %w", err)
	}
	// While it is suspended, the program can start nothing outside the job. A group of its own keeps Ctrl-C from it.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_SUSPENDED | windows.CREATE_NEW_PROCESS_GROUP}
	if err := cmd.Start(); err != nil {
		t.kill()
		return tree{}, err
	}
	if err := t.adopt(uint32(cmd.Process.Pid)); err != nil {
		t.kill()
		_ = cmd.Process.Kill() // it may not be in the job
		_ = cmd.Wait()
		return tree{}, fmt.Errorf("starting it in a job object: %w", err)
	}
	return t, nil
}

func newJob() (tree, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return tree{}, err
	}
	// The call takes its address as an integer, so it must not be on a stack, which may move.
	var pinner runtime.Pinner
	defer pinner.Unpin()
	limits := new(windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION)
	pinner.Pin(limits)
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(limits)), uint32(unsafe.Sizeof(*limits)))
	if err != nil {
		return tree{}, errors.Join(err, windows.CloseHandle(job))
	}
	return tree{job}, nil
}

// adopt puts a suspended process in the job, and lets it run.
func (t tree) adopt(pid uint32) error {
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, pid)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(process) //nolint:errcheck
	if err := windows.AssignProcessToJobObject(t.job, process); err != nil {
		return err
	}
	return resumeThreads(pid)
}

// resumeThreads has to search for them, since os/exec closes the handle of the first.
func resumeThreads(pid uint32) error {
	snapshot, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(snapshot) //nolint:errcheck
	entry := windows.ThreadEntry32{Size: uint32(unsafe.Sizeof(windows.ThreadEntry32{}))}
	err = windows.Thread32First(snapshot, &entry)
	for err == nil {
		if entry.OwnerProcessID == pid {
			if err := resumeThread(entry.ThreadID); err != nil {
				return err
			}
		}
		err = windows.Thread32Next(snapshot, &entry)
	}
	if errors.Is(err, windows.ERROR_NO_MORE_FILES) {
		return nil
	}
	return err
}

func resumeThread(id uint32) error {
	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, id)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(thread) //nolint:errcheck
	_, err = windows.ResumeThread(thread)
	return err
}

// terminate does nothing, since Windows has no request to end that every program gets.
func (tree) terminate(time.Duration) {}

func (t tree) kill() {
	_ = windows.TerminateJobObject(t.job, 1) // closing alone would give them the exit status 0
	_ = windows.CloseHandle(t.job)
}

func wasInterrupted(state *os.ProcessState) bool {
	return windows.NTStatus(state.ExitCode()) == windows.STATUS_CONTROL_C_EXIT
}

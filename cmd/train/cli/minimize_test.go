//go:build unix

package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"
)

func decodeMinimum(t *testing.T, out string) (m minimum) {
	t.Helper()
	if err := json.Unmarshal([]byte(out), &m); err != nil {
		t.Fatal(err, out)
	}
	m.Seconds = 0
	return m
}

func TestMinimizeResumesAfterSIGKILLToTheSameBits(t *testing.T) {
	const flags = "minimize -lower -5 -upper 5,6,7 -evals 400 -json -workers 3 "
	dir := t.TempDir()
	want := decodeMinimum(t, mustRun(t, dir, strings.Fields(flags+"-- bowl")...))

	const resumable = flags + "-checkpoint run -checkpoint-every 1ms -- bowl log"
	logged := func() int {
		data, _ := os.ReadFile(filepath.Join(dir, "log"))
		return len(data)
	}
	for _, points := range []int{100, 250} {
		c := start(t, dir, "exec train "+resumable)
		c.await(func() bool { return logged() >= points })
		_ = c.Process.Kill()
		<-c.ended
	}
	got := decodeMinimum(t, mustRun(t, dir, strings.Fields(resumable)...))
	if !reflect.DeepEqual(got, want) || logged() >= 400+100+150 {
		t.Errorf("got %v after %d points in all, want %v", got.X, logged(), want.X)
	}
}

func TestNoSignalLeavesACopyBehind(t *testing.T) {
	if _, err := os.Stat("/proc/self/stat"); err != nil {
		t.Skip("only Linux ends the copies at a SIGKILL")
	}
	for sig, program := range map[syscall.Signal]string{
		syscall.SIGINT:  "sleep 600 & echo $! >pid; wait",
		syscall.SIGHUP:  "sleep 600 & echo $! >pid; wait",
		syscall.SIGKILL: "echo $$ >pid; exec sleep 600",
	} {
		c := start(t, t.TempDir(), "exec train minimize -lower 0 -upper 1 -workers 1 -- sh -c '"+program+"'")
		var pid []byte
		c.await(func() bool {
			pid, _ = os.ReadFile(filepath.Join(c.Dir, "pid"))
			return len(pid) > 0
		})
		_ = c.Process.Signal(sig)
		<-c.ended
		for wait := time.Millisecond; ; wait *= 2 {
			stat, err := os.ReadFile("/proc/" + strings.TrimSpace(string(pid)) + "/stat")
			if err != nil || strings.Contains(string(stat), ") Z ") {
				break
			}
			if wait > 10*time.Second {
				t.Fatalf("%v left %s", sig, stat)
			}
			time.Sleep(wait)
		}
	}
}

func TestMinimizeWritesThePageAfterCtrlC(t *testing.T) {
	dir := t.TempDir()
	const hangsAfterOne = "read x; echo 7; read x; touch waiting; sleep 600"
	c := start(t, dir, "exec train minimize -var a=0..1 -trials t.csv -report t.html -- sh -c '"+hangsAfterOne+"' 2>errors")
	c.await(func() bool {
		_, err := os.Stat(filepath.Join(dir, "waiting"))
		return err == nil
	})
	_ = c.Process.Signal(syscall.SIGINT)
	<-c.ended
	page, _ := os.ReadFile(filepath.Join(dir, "t.html"))
	message, _ := os.ReadFile(filepath.Join(dir, "errors"))
	saysHowToGoOn := strings.Contains(string(message), "interrupted; the same command goes on")
	if !strings.Contains(string(page), "The best value is 7") || !saysHowToGoOn {
		t.Errorf("the page has %d bytes, and the message is %q", len(page), message)
	}
	if status := c.ProcessState.ExitCode(); status != exitInterrupted {
		t.Errorf("exit status %d", status)
	}
}

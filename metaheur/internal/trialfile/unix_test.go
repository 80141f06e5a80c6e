//go:build unix

package trialfile

import (
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestRowsThatAnEditorDropsArePutBack(t *testing.T) {
	const saved = "value;note;x\r\n7;good;0,123457\r\n"
	for name, save := range map[string]func(path string) error{
		"in place": func(path string) error { return os.WriteFile(path, []byte(saved), 0o644) },
		"by renaming": func(path string) error {
			return errors.Join(os.WriteFile(path+"~", []byte(saved), 0o644), os.Rename(path+"~", path))
		},
	} {
		f := open(t, "x,value\n0.1234567,7\n")
		check(t, f.Append(row(0.5)))
		check(t, save(f.path))
		check(t, f.Append(row(2)))
		wantContents(t, f.path, saved+"7;;0,5\r\n7;;2\r\n")
		if _, err := Open(f.path, f.layout.columns); err == nil || len(f.Warnings) != 1 {
			t.Errorf("%s: the lock is lost, or the warnings are %v", name, f.Warnings)
		}
		if advice := f.Withdraw(); !strings.Contains(advice, "remove the 2 trials") {
			t.Errorf("%s: got %q", name, advice)
		}
		check(t, os.Remove(f.path))
		check(t, f.Close())
		wantContents(t, f.path, "x,value\n0.1234567,7\n0.5,7\n2,7\n")
	}
}

func TestRowsAreRescuedFromAFileThatHasBecomeUnreadable(t *testing.T) {
	f := open(t, "x,value\n1,7\n")
	check(t, os.WriteFile(f.path, []byte("y,value\n"), 0o644))
	if err := f.Append(row(2)); err == nil || !strings.Contains(err.Error(), f.path+".rescued") {
		t.Errorf("got %v", err)
	}
	wantContents(t, f.path, "y,value\n")
	wantContents(t, f.path+".rescued", "x,value\n1,7\n2,7\n")
}

func TestAShortWriteIsRolledBack(t *testing.T) {
	const limit = 1 << 20 // above the size of the log that go test keeps
	text := "x,value,note\n" + strings.Repeat("\n", limit-15)
	f := open(t, text)
	var old syscall.Rlimit
	check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: old.Max}))
	err := f.Append(row(0.125))
	check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old))
	if data, _ := os.ReadFile(f.path); err == nil || !strings.Contains(err.Error(), `"0.125,7,"`) || string(data) != text {
		t.Errorf("got %v, and %d more bytes", err, len(data)-len(text))
	}
}

package trialfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, text string) *File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.csv")
	check(t, os.WriteFile(path, []byte(text), 0o644))
	f, err := Open(path, columns("x=0..9"))
	check(t, err)
	t.Cleanup(func() { _ = f.Close() })
	return f
}

func row(x float64) Row { return Row{X: []float64{x}, Values: []float64{7}} }

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q, want %q", path, got, want)
	}
}

func TestASecondRunIsRefusedUntilTheFirstEnds(t *testing.T) {
	f := open(t, "")
	if _, err := Open(f.path, f.layout.columns); err == nil || !strings.Contains(err.Error(), "another run") {
		t.Fatalf("got %v", err)
	}
	check(t, f.Append(row(1)))
	if table, err := Read(f.path, f.layout.columns); err != nil || len(table.Finished) != 1 {
		t.Errorf("a reader got %v, %v", table, err)
	}
	check(t, f.Close())
	second, err := Open(f.path, f.layout.columns)
	check(t, err)
	check(t, second.Close())
}

func TestALastLineIsTornOnlyAtTheEndOfAPage(t *testing.T) {
	for _, size := range []int{pageSize - 1, pageSize} {
		whole := "x,value\n" + strings.Repeat("\n", size-len("x,value\n1,0.12"))
		f := open(t, whole+"1,0.12")
		check(t, f.Append(row(2)))
		if size == pageSize {
			wantContents(t, f.path, whole+"2,7\n")
		} else {
			wantContents(t, f.path, whole+"1,0.12\n2,7\n")
		}
		if isTorn := size == pageSize; strings.Contains(fmt.Sprint(f.Warnings), `"1,0.12"`) != isTorn || (f.Len() == 1) != isTorn {
			t.Errorf("%d bytes gave %d rows and %v", size, f.Len(), f.Warnings)
		}
	}
}

func TestPathsThatCannotHoldTrialsAreRefused(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "t.XLSX"), filepath.Join(dir, "none", "t.csv")} {
		if _, err := Open(path, usual); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestPendingRowsContinueTheFileThatTheyAreWrittenTo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	check(t, os.WriteFile(path, []byte("value;x\r\n7;0,5"), 0o644))
	table, err := Read(path, columns("x=0..9"))
	check(t, err)
	for name, want := range map[string]string{path: "value;x\r\n7;0,5\r\n;2,5\r\n", path + ".next": "value;x\r\n;2,5\r\n"} {
		out, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
		check(t, err)
		check(t, table.WritePending(out, [][]float64{{2.5}}))
		check(t, out.Close())
		wantContents(t, name, want)
	}
}

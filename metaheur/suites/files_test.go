package suites

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// folderWith writes the files that are not empty to a temporary folder.
func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if text == "" {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func plantTable(units int, row string) string {
	return plantColumns + "\r\n" + strings.Repeat(row+"\r\n", units)
}

// hybridFiles returns data for CEC2020 F5 at D = 5, with one file's text replaced.
func hybridFiles(t *testing.T, name, text string) Options {
	files := map[string]string{
		"shift_data_4.txt":      "1 2\t3 4 5 6 7\r\n",
		"M_4_D5.txt":            strings.Repeat("1 0 0 0 0 0\n", 4) + "1",
		"shuffle_data_4_D5.txt": "5 3 4 1 2",
	}
	files[name] = text
	return Options{Dim: 5, Data: folderWith(t, files)}
}

func TestDataIsUsed(t *testing.T) {
	f := loadOne(t, "cec2020", "5", hybridFiles(t, "", ""))
	// The shuffle sends coordinate 2 to the end of the elliptic block.
	if got := f.Error(f.Problem.Func([]float64{1, 3, 3, 4, 5})); relativeError(got, 1e6) > 1e-12 || f.Generated {
		t.Errorf("got the error %v (generated: %v), want 1e6", got, f.Generated)
	}
	for name, text := range map[string]string{
		"":                      "",
		"shift_data_4.txt":      "1 2 3 4 6",
		"M_4_D5.txt":            strings.Repeat("1 ", 25),
		"shuffle_data_4_D5.txt": "1 2 3 4 5",
	} {
		if same := loadOne(t, "cec2020", "5", hybridFiles(t, name, text)).Fingerprint == f.Fingerprint; same != (name == "") {
			t.Errorf("after a change to %q, the fingerprint is the same: %v", name, same)
		}
	}
}

func TestBadCECFiles(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"shift_data_4.txt", "", "open"},
		{"shift_data_4.txt", "\n", "0 of 1 rows"},
		{"shift_data_4.txt", "1 2 3\n4 5", "row 1 has 3 of 5 numbers"},
		{"M_4_D5.txt", "", "open"},
		{"M_4_D5.txt", "1 2 3", "3 of 25 numbers"},
		{"M_4_D5.txt", "1\n<html>", `line 2: "<html>" is not a finite number`},
		{"M_4_D5.txt", "NaN", "not a finite number"},
		{"shuffle_data_4_D5.txt", "", "open"},
		{"shuffle_data_4_D5.txt", "1 2 2 4 5", "not a permutation"},
		{"shuffle_data_4_D5.txt", "0 1 2 3 4", "not a permutation"},
	} {
		_, err := Load("cec2020", []string{"5"}, hybridFiles(t, c.name, c.text))
		if err == nil || !strings.Contains(err.Error(), c.name) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s holding %q: got %v, want %s", c.name, c.text, err, c.want)
		}
	}
}

func TestDispatchCost(t *testing.T) {
	data := folderWith(t, map[string]string{"eld40.csv": plantTable(40, "1,100,300,0.5,2,7,0,0")})
	f := loadOne(t, "eld", "40", Options{Data: data})
	// The outputs round to 250, which leaves the demand 500 MW short.
	got := f.Problem.Func(slices.Repeat([]float64{250.00001}, 40))
	if want := 40*(0.5*250*250+2*250+7) + 500*1e5; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadPlantTables(t *testing.T) {
	for want, text := range map[string]string{
		"open":                   "",
		"header":                 "a,b\n1,2\n",
		"39 rows":                plantTable(39, "1,0,300,0,1,0,0,0"),
		"wrong number of fields": plantTable(40, "1,0,300"),
		`"x" is not`:             plantTable(40, "1,0,x,0,1,0,0,0"),
		"pmin is above pmax":     plantTable(40, "1,9,3,0,1,0,0,0"),
	} {
		_, err := Load("eld", []string{"40"}, Options{Data: folderWith(t, map[string]string{"eld40.csv": text})})
		if err == nil || !strings.Contains(err.Error(), "eld40.csv") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

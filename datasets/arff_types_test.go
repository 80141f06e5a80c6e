package datasets

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// loadARFF loads text from a file, which the rules of an earlier version can read again.
func loadARFF(t *testing.T, text string, o Options) *Dataset {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f.arff")
	if err := os.WriteFile(path, []byte("@relation r\n"+text), 0o600); err != nil {
		t.Fatal(err)
	}
	return must(Load(path, o))
}

func TestNumericTargetOfARFFIsRegression(t *testing.T) {
	for _, kind := range []string{"numeric", "REAL", "integer [0, 1]", "integer[0,1]"} {
		text := "@attribute x real\n@attribute y " + kind + "\n@data\n" + strings.Repeat("0.5,0\n1.5,1\n", 5)
		d := loadARFF(t, text, Options{})
		asked := loadARFF(t, text, Options{Task: Classify})
		earlier := d.AsReadIn(versions.FirstWithSeries)
		wantText(t, fmt.Sprint(d.Task(), asked.Task(), earlier.Task()), fmt.Sprint(Regress, Classify, Classify))
	}
}

func TestDateOfARFFMayNameItsZone(t *testing.T) {
	text := "@attribute d date \"EEE MMM dd HH:mm:ss z yyyy\"\n@attribute y real\n@data\n"
	for i, zone := range []string{"UTC", "CET", "PDT", "GMT+05:30", "-0100"} {
		text += fmt.Sprintf("'Wed Jan 01 12:00:00 %s 2020',%d.5\n", zone, i)
	}
	d := loadARFF(t, text, Options{})
	var times []string
	for _, row := range rawRows(d) {
		times = append(times, strings.TrimPrefix(unixday.Format(row[0]), "2020-01-01 "))
	}
	wantText(t, fmt.Sprint(times), "[12:00:00 11:00:00 19:00:00 06:30:00 13:00:00]")
	if must(NewEncoder(d.AsReadIn(versions.FirstWithSeries), Standard)).Inputs[0].Date {
		t.Error("version 2 read the column as dates")
	}

	_, _, err := scanText(must(NewEncoder(d, Standard)), "@relation r\n"+strings.Replace(text, "CET", "XYZ", 1))
	wantError(t, err, "XYZ", "is not a date")
}

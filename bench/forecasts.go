package main

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/series"
)

// A competition is a file of series, whose last steps are the test.
type competition struct {
	name          string
	steps, season int
}

var competitions = []competition{{"m3-yearly", 6, 1}, {"m3-quarterly", 8, 4}, {"m3-monthly", 18, 12}, {"m4-hourly", 48, 24}}

// seriesRows holds the rows of one series: its name, a date and a value.
type seriesRows [][]string

// forecasts scores the competitions' test values, which no program is given.
func (l *lab) forecasts() error {
	heading("series", "method", "sMAPE", "MASE", "80% intervals hold", "CPU time, to thetaf's")
	for _, c := range competitions {
		all, err := l.readSeries(c)
		if err != nil {
			return err
		}
		var peerSeconds float64
		for _, method := range []struct {
			name  string
			parts [][]seriesRows
			run   []string
		}{
			{"R's thetaf", [][]seriesRows{all}, []string{"Rscript", l.path("peers/thetaf.R"), l.path("past.csv"),
				strconv.Itoa(c.steps), strconv.Itoa(c.season)}},
			{"one model for all", [][]seriesRows{all}, l.forecastCommand(c, "")},
			{"the same by clbgwo", [][]seriesRows{all}, l.forecastCommand(c, "-algo clbgwo")},
			{"a model for each", slices.Collect(slices.Chunk(all, 1)), l.forecastCommand(c, "")},
		} {
			if len(method.parts) > 1 && c.season == 24 { // a model for each hourly series would take twenty minutes
				continue
			}
			forecasts, seconds, err := l.forecastParts(c, method.parts, method.run)
			if err != nil {
				return err
			}
			if peerSeconds == 0 {
				peerSeconds = seconds
			}
			smape, mase, coverage := c.score(all, forecasts)
			fmt.Printf("| %s | %s | %.2f | %.3f | %.0f%% | %.1f s, %.2f |\n",
				c.name, method.name, smape, mase, coverage, seconds, seconds/peerSeconds)
		}
	}
	return nil
}

// forecastCommand trains on past.csv, and prints the forecasts with their intervals.
func (l *lab) forecastCommand(c competition, flags string) []string {
	script := fmt.Sprintf(`"$0" -quiet -data "$1" -group series -ahead %d -out "$2" %s >/dev/null && `, c.steps, flags) +
		`"$0" predict -quiet -model "$2" -interval 0.8`
	return []string{"sh", "-c", script, l.path("train"), l.path("past.csv"), l.path("forecast.json")}
}

// forecastParts runs a command on each part in turn, and returns all the rows that it printed, with its CPU time.
func (l *lab) forecastParts(c competition, parts [][]seriesRows, command []string) (rows [][]string, seconds float64, err error) {
	for _, part := range parts {
		if err := l.writePast(c, part, 1); err != nil {
			return nil, 0, err
		}
		cmd := exec.Command(command[0], command[1:]...)
		out, err := outputOf(cmd)
		if err != nil {
			return nil, 0, err
		}
		printed, err := csv.NewReader(bytes.NewReader(out)).ReadAll()
		if err != nil || len(printed) != 1+c.steps*len(part) {
			return nil, 0, fmt.Errorf("%s printed %d rows for %d series: %w", cmd, len(printed), len(part), err)
		}
		rows = append(rows, printed[1:]...)
		seconds += (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	}
	return rows, seconds, nil
}

// score takes rows that start with a forecast and its bounds, and returns means. The coverage is in per cent.
func (c competition) score(all []seriesRows, forecasts [][]string) (smape, mase, coverage float64) {
	number := func(cell string) float64 {
		v, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			return math.NaN()
		}
		return v
	}
	n := float64(len(forecasts))
	for s, rows := range all {
		var y []float64
		for _, row := range rows {
			y = append(y, number(row[2]))
		}
		past := y[:len(y)-c.steps]
		for h, actual := range y[len(past):] {
			row := forecasts[s*c.steps+h]
			forecast := number(row[0])
			smape += 200 * math.Abs(actual-forecast) / (math.Abs(actual) + math.Abs(forecast)) / n
			mase += math.Abs(actual-forecast) / series.MeanChange(past, c.season) / n
			if number(row[1]) <= actual && actual <= number(row[2]) {
				coverage += 100 / n
			}
		}
	}
	return smape, mase, coverage
}

// panel measures how time and memory grow with the number of series.
func (l *lab) panel() error {
	c := competitions[2]
	all, err := l.readSeries(c)
	if err != nil {
		return err
	}
	heading("series", "CPU time", "memory")
	for _, copies := range []int{1, 10} {
		if err := l.writePast(c, all, copies); err != nil {
			return err
		}
		r, err := l.measure(l.forecastCommand(c, "")...)
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %.1f s | %.0f MB |\n", copies*len(all), r.cpu+r.system, r.megabytes)
	}
	return nil
}

func (l *lab) readSeries(c competition) (all []seriesRows, err error) {
	f, err := os.Open(filepath.Join(l.data, "series", c.name+".csv.gz"))
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := gzip.NewReader(f)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(text).ReadAll()
	for i := 1; i < len(rows); i++ {
		if rows[i][0] != rows[i-1][0] {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], rows[i])
	}
	return all, err
}

// writePast writes the series without their test values to past.csv, each so many times under names of their own.
func (l *lab) writePast(c competition, all []seriesRows, copies int) error {
	text := bytes.NewBufferString("series,date,value\n")
	for k := range copies {
		for _, rows := range all {
			for _, row := range rows[:len(rows)-c.steps] {
				fmt.Fprintf(text, "%s-%d,%s,%s\n", row[0], k, row[1], row[2])
			}
		}
	}
	return os.WriteFile(l.path("past.csv"), text.Bytes(), 0o666)
}

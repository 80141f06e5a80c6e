package external

import (
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/variable"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/internal/trialfile"
)

// A Log is what a file of trials holds. Its points are in the variables' own units, and its values have the program's own sign.
type Log struct {
	// Finished holds the trials in the order of their rows. One that failed has a NaN in its outcome.
	Finished []metaheur.Trial
	// Pending holds the points that are planned, and have no outcome yet.
	Pending [][]float64
	// Warnings tell of rows that were left out, and of numbers that could be read in another way.
	Warnings []metaheur.Warning
}

// ReadTrials reads the file c.Trials, which may be missing. Of p it uses Objectives, and the box if there are no c.Variables.
func (c Command) ReadTrials(p metaheur.Problem) (Log, error) {
	space, table, err := c.readTable(p)
	if err != nil {
		return Log{}, err
	}
	return logWithin(space, table), nil
}

// logWithin adds a warning about the trials that the space does not allow. In a run, the driver gives that.
func logWithin(s *space, table *trialfile.Table) Log {
	log := newLog(table)
	outside := len(log.Finished) - s.countAllowed(log.Finished)
	log.Warnings = append(log.Warnings, variable.OutsideWarnings(outside)...)
	return log
}

func (c Command) readTable(p metaheur.Problem) (*space, *trialfile.Table, error) {
	space, err := c.newSpace(p)
	if err != nil {
		return nil, nil, err
	}
	columns, err := c.columns(space, p)
	if err != nil {
		return nil, nil, err
	}
	table, err := trialfile.Read(c.Trials, columns)
	return space, table, err
}

func (c Command) columns(s *space, p metaheur.Problem) (trialfile.Columns, error) {
	const most = 16_384 // as in a spreadsheet
	columns := trialfile.Columns{Variables: s.variables, Constraints: c.Constraints, Objectives: max(p.Objectives, 1)}
	switch {
	case c.Constraints < 0:
		return columns, option.Errorf("Command.Constraints", "%d constraints is a negative number", c.Constraints)
	case max(len(s.variables), c.Constraints, p.Objectives) > most:
		return columns, option.Errorf("Command.Trials", "a table of trials has up to %d variables, constraints or objectives", most)
	}
	return columns, nil
}

func newLog(table *trialfile.Table) Log {
	log := Log{Pending: table.Pending, Warnings: table.Warnings}
	for _, row := range table.Finished {
		t := metaheur.Trial{X: row.X, Outcome: metaheur.Outcome{Value: row.Values[0], Constraints: row.Constraints}}
		if len(row.Values) > 1 {
			t.Values = row.Values
		}
		log.Finished = append(log.Finished, t)
	}
	return log
}

func newRow(t metaheur.Trial) trialfile.Row {
	row := trialfile.Row{X: t.X, Constraints: t.Constraints, Values: t.Values}
	if len(row.Values) == 0 {
		row.Values = []float64{t.Value}
	}
	return row
}

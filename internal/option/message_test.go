package option

import (
	"context"
	"errors"
	"fmt"
	"testing"
)

func TestFieldsBecomeFlags(t *testing.T) {
	for message, want := range map[string]string{
		"too small (Settings.Population)":                    "too small (-pop)",
		"use Options.Header = NoHeader, or Options.Header.":  "use -header no, or -header.",
		"Config.Rules.MaxRules; Config.Loss":                 "-max-rules; -loss",
		`"Options.Skip \" Options.Keep" needs Options.Drop`:  `"Options.Skip \" Options.Keep" needs -drop`,
		"old/Config.Net: Config.Net.csv, Config.LossFunc, x": "old/Config.Net: Config.Net.csv, Config.LossFunc, x",
	} {
		if got := Phrase(message).ForCommand(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOnlyOurOwnWordsChangeForTheCommand(t *testing.T) {
	advice := Phrase("see Options.Drop")
	for want, err := range map[string]error{
		`Config.Net: no column context canceled (-target)`: fmt.Errorf("%s: %w", "Config.Net",
			Errorf("Options.Targets", "no column %s", context.Canceled.Error())),
		`use -skip on Options.Skip; see -drop`:       Messagef("use Options.Skip on %s; %s", "Options.Skip", advice),
		`interrupted: context canceled holds 3 runs`: fmt.Errorf("%w: %s holds 3 runs", context.Canceled, "context canceled"),
		"fold 2: interrupted\nset -l2":               errors.Join(fmt.Errorf("fold 2: %w", context.Canceled), Messagef("set Config.L2")),
		`-cv: too few (-pop)`:                        Messagef("Plan.Folds: %w", Errorf("Settings.Population", "too few")),
	} {
		if got := ForCommand(err); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAMessageIsAnOrdinaryErrorInGo(t *testing.T) {
	err := Messagef("Config.L2 of %q: %w", "a", context.Canceled)
	if err.Error() != `Config.L2 of "a": context canceled` || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

package versions

import (
	"maps"
	"testing"
)

func TestASettingKeepsItsValueUntilAVersionChangesIt(t *testing.T) {
	s := Setting[int]{2: 5, 4: 7}
	for v, want := range map[Version]int{1: 0, 2: 5, 3: 5, 4: 7, 9: 7} {
		if got := s.In(v); got != want {
			t.Errorf("in version %d it is %d, want %d", v, got, want)
		}
	}
	if s.In(0) != s.In(Latest) {
		t.Error("version 0 is not the latest")
	}
}

func TestTheVersionOfStoredSettings(t *testing.T) {
	// The first three are as the releases wrote them.
	for _, c := range []struct {
		settings map[string]string
		want     Choices
	}{
		{map[string]string{"-algo": "gwo"}, Choices{Version: 1, EnsembleSize: 1}},
		{map[string]string{"the encoding": "robust"}, Choices{Version: 2, EnsembleSize: 1, RobustEncoding: true}},
		{map[string]string{"-search": "neurons", "-ensemble": "5"}, Choices{Version: 2, EnsembleSize: 5, Blockwise: true}},
		{map[string]string{"the version of the defaults": "7"}, Choices{Version: 7, EnsembleSize: 1}},
	} {
		got := Of(c.settings)
		noted := map[string]string{}
		got.Note(noted)
		delete(c.settings, "-algo")
		if got != c.want || !maps.Equal(noted, c.settings) {
			t.Errorf("%v gives %+v, which is noted as %v; want %+v", c.settings, got, noted, c.want)
		}
	}
}

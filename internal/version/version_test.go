package version

import (
	"runtime/debug"
	"testing"
)

func TestModuleVersion(t *testing.T) {
	build := func(version, revision, modified string) *debug.BuildInfo {
		return &debug.BuildInfo{
			Main:     debug.Module{Version: version},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: revision}, {Key: "vcs.modified", Value: modified}},
		}
	}
	for want, info := range map[string]*debug.BuildInfo{
		"v1.2.0":       build("v1.2.0", "abc123", "false"),
		"abc123":       build("(devel)", "abc123", "false"),
		"abc123+dirty": build("", "abc123", "true"),
		"(devel)":      nil,
		"v0.3.0":       {Main: debug.Module{Version: "v9.0.0"}, Deps: []*debug.Module{{Path: Module, Version: "v0.3.0"}}},
	} {
		if got := moduleVersion(info); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

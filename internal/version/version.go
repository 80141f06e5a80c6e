// Package version tells which Wolfnet a program was built with.
package version

import "runtime/debug"

// Module is the path of this module.
const Module = "github.com/wolfnet-go/wolfnet"

// Current returns the version of the module in the running program, or else the revision that was built.
func Current() string {
	info, _ := debug.ReadBuildInfo()
	return moduleVersion(info)
}

// moduleVersion is Current for any build. The info may be nil.
func moduleVersion(info *debug.BuildInfo) string {
	const unversioned = "(devel)" // as the go command has it
	if info == nil {
		return unversioned
	}
	for _, dependency := range info.Deps {
		if dependency.Path == Module {
			return dependency.Version
		}
	}
	if info.Main.Version != "" && info.Main.Version != unversioned {
		return info.Main.Version
	}
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	revision := settings["vcs.revision"]
	switch {
	case revision == "":
		return unversioned
	case settings["vcs.modified"] == "true":
		return revision + "+dirty"
	default:
		return revision
	}
}

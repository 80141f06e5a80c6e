// Command train fits small networks without gradients, and compares the trainers.
//
//	train -data iris.csv -algo clbgwo
//
// Run train -h for its flags and subcommands. It exits with 0 when done, 1 when
// it failed, 2 for wrong usage and 130 when it was interrupted.
package main

import (
	_ "time/tzdata" // so that zone names mean the same on every machine

	"github.com/wolfnet-go/wolfnet/cmd/train/cli"
)

func main() { cli.Main(nil) }

package main

import (
	"cmp"
	"math"

	"github.com/wolfnet-go/wolfnet/eval"
)

const mergeExamples = `
Join the shards of a campaign, write its report, and name any shards that are missing.

  train merge DIR
  train merge DIR OTHER...      first copy in the runs from other folders of the same campaign
`

func merge(args []string) error {
	dirs, err := newFlagSet(mergeExamples).parse(args, math.MaxInt)
	if err != nil {
		return err
	}
	if len(dirs) == 0 {
		return usagef("merge needs the campaign's folder")
	}
	results, incomplete := eval.Merge(dirs[0], dirs[1:]...)
	if results == nil {
		return incomplete
	}
	return cmp.Or(publish(dirs[0], results), incomplete, failedRuns(results))
}

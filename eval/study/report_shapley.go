package study

import "github.com/wolfnet-go/wolfnet/eval/internal/page"

func (r *report) shapleySection() page.Section { return page.Section{} }

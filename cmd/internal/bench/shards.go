package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// shards sets a shard's fixed cost, and that of merging, beside a whole run. All on one core.
func (b *bench) shards() error {
	const parts = 20
	job := []string{"noise-timing", "--stimuli", filepath.Join(b.data, "coil20"), "--workers=1"}
	learningCache, merge := []string{"--learning-cache", filepath.Join(b.scratch, "learning")}, []string{"merge", "--quiet", "--no-report", "--workers=1", "--overwrite", "--out", filepath.Join(b.scratch, "merged")}
	seconds := func(verb string, args ...[]string) (float64, error) {
		all := []string{verb}
		for _, more := range args {
			all = append(all, more...)
		}
		o, err := execute([]string{"GOMAXPROCS=1"}, b.ventral, all...)
		return o.seconds, err
	}
	if _, err := seconds("teach", job, learningCache, []string{fmt.Sprint("--shards=", parts)}); err != nil {
		return err
	}
	whole, err := seconds("run", job, []string{"--overwrite", "--no-report", "--out", filepath.Join(b.scratch, "whole")})
	var apart, joined float64
	for i := 0; i < parts && err == nil; i++ {
		var s float64
		out := filepath.Join(b.scratch, fmt.Sprint("shard-", i))
		s, err = seconds("run", job, learningCache, []string{fmt.Sprintf("--shard=%d/%d", i, parts), "--out", out})
		apart += s
		merge = append(merge, out)
		defer os.RemoveAll(out)
	}
	if err == nil {
		joined, err = seconds(merge[0], merge[1:])
	}
	if err == nil {
		b.row("overhead of a shard", fmt.Sprintf("%.2f s", (apart-whole)/(parts-1)), fmt.Sprintf("the whole run %.1f s", whole), "", "")
		b.row("merging and comparing 20 shards", fmt.Sprintf("%.1f s", joined), "", "", "")
	}
	return err
}

package experiment

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"go.uber.org/zap"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// A cache lets shards skip learning that was done for them. A file that is missing,
// damaged or of other inputs costs time, and changes no result.
type (
	// cacheIndex is the one file that every shard reads.
	cacheIndex struct {
		Inputs string
		// Files has the learning of each variant that has one, by the variant's first trial.
		Files map[int]string
	}
	cachedLearning struct {
		Trials []results.Trial
		Brain  brain
	}
)

const (
	cacheIndexFile = "index"
	// cacheFormat tells apart the caches of programs that have no version.
	cacheFormat = 4
)

func (p *Plan) identity(version string) string {
	return disk.Sum(fmt.Append(nil, cacheFormat, version, p.manifest().Inputs))
}

func writeCache[T any](path string, value T) error {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(value); err != nil {
		return err
	}
	return atomicfile.Write(path, append(fmt.Appendln(nil, disk.Sum(body.Bytes())), body.Bytes()...))
}

func readCache[T any](path string) (value T, ok bool) {
	file, _ := os.ReadFile(path) // What cannot be read fails the checksum.
	sum, body, _ := bytes.Cut(file, []byte("\n"))
	return value, string(sum) == disk.Sum(body) && gob.NewDecoder(bytes.NewReader(body)).Decode(&value) == nil
}

// Taught reports whether Teach has filled a folder for this plan.
func (p *Plan) Taught(options Options) bool {
	index, ok := readCache[cacheIndex](filepath.Join(options.cacheFolder(), cacheIndexFile))
	return ok && index.Inputs == p.identity(options.Version)
}

// Learns reports whether any variant begins by learning.
func (p *Plan) Learns() bool {
	for _, variant := range p.variants {
		if variant.LearningPhases() > 0 {
			return true
		}
	}
	return false
}

// cachedLearningOf returns the learning that Teach stored for a variant, or nil.
func (r *runner) cachedLearningOf(variant *variantPlan) *learning {
	if r.stored == nil && r.cacheFolder() != "" {
		index, _ := readCache[cacheIndex](filepath.Join(r.cacheFolder(), cacheIndexFile))
		r.stored = map[int]string{}
		if index.Inputs == r.identity(r.Version) {
			r.stored = index.Files
		}
	}
	if name := r.stored[variant.span().first]; name != "" && !variant.span().empty() {
		if file, ok := readCache[cachedLearning](filepath.Join(r.cacheFolder(), name)); ok {
			return &learning{trials: file.Trials, saved: &file.Brain}
		}
	}
	return nil
}

// Teach does, once, the learning that more than one of so many shards would need, and stores it in the LearningCache.
// Learning that only one shard needs is left to it, so that those run side by side.
func (p *Plan) Teach(ctx context.Context, shards int, options Options) error {
	r := p.newRunner(options)
	r.stored = map[int]string{}
	if err := os.MkdirAll(options.cacheFolder(), 0o777); err != nil {
		return err
	}
	index, settled := cacheIndex{p.identity(options.Version), map[int]string{}}, map[*variantPlan]bool{}
	// Which variants share is known only once some learning has shown which outputs send; the latest is the best guess.
	var used map[string]bool
	for i, variant := range p.variants {
		if settled[variant] || variant.LearningPhases() == 0 || variant.span().empty() || used != nil && !p.spread(p.alike(i, used), shards) {
			continue
		}
		l, err := r.teach(ctx, variant)
		if err != nil {
			return err
		}
		used = l.used
		name := fmt.Sprint("learning-", i)
		if l.rows <= mostSharedRows {
			err = writeCache(filepath.Join(options.cacheFolder(), name), cachedLearning{l.trials, *l.saved})
		}
		if err != nil {
			return err
		}
		for _, other := range p.alike(i, used) {
			settled[other] = true
			if !other.span().empty() {
				index.Files[other.span().first] = name
			}
		}
		r.Log.Info("taught", zap.String("condition", variant.Condition), zap.Strings("point", variant.Point))
	}
	return writeCache(filepath.Join(options.cacheFolder(), cacheIndexFile), index)
}

func (r *runner) teach(ctx context.Context, variant *variantPlan) (*learning, error) {
	w, err := r.newWorker(variant)
	if err != nil {
		return nil, err
	}
	l, err := r.study(ctx, w, true)
	if err == nil {
		l.saved, err = newBrain(variant.Variant, w.network)
	}
	return l, errors.Join(err, ctx.Err())
}

// alike lists the variants, from the ith on, whose learning would run as its own does if these outputs send.
func (p *Plan) alike(i int, used map[string]bool) (variants []*variantPlan) {
	key := p.variants[i].learningKey(used)
	for _, other := range p.variants[i:] {
		if other.learningKey(used) == key {
			variants = append(variants, other)
		}
	}
	return variants
}

// spread reports whether the variants, which are in order, lie in more than one shard.
func (p *Plan) spread(variants []*variantPlan, shards int) bool {
	all := span{variants[0].span().first, variants[len(variants)-1].span().end}
	for i := range shards {
		if own := p.share(&results.Shard{Index: i, Of: shards}); !own.within(all).empty() {
			return own.end < all.end
		}
	}
	return false
}

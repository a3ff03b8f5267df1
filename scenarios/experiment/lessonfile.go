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
	"github.com/ventral-sim/ventral/scenarios/results"
)

// A folder of lessons lets shards skip learning that was done for them. It is a cache: a file that is missing,
// damaged or of other inputs costs time, and changes no result.
type (
	// lessonIndex is the one file that every shard reads.
	lessonIndex struct {
		Inputs string
		// Files has the lesson of each cell that has one, by the cell's first trial.
		Files map[int]string
	}
	lessonFile struct {
		Trials []results.Trial
		Brain  brain
	}
)

const lessonIndexFile = "index"

func (p *Plan) identity(version string) string {
	return hashOf(fmt.Append(nil, version, p.manifest().Inputs))
}

func writeCache[T any](path string, value T) error {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(value); err != nil {
		return err
	}
	return atomicfile.Write(path, append(fmt.Appendln(nil, hashOf(body.Bytes())), body.Bytes()...))
}

func readCache[T any](path string) (value T, ok bool) {
	file, _ := os.ReadFile(path) // What cannot be read fails the checksum.
	sum, body, _ := bytes.Cut(file, []byte("\n"))
	return value, string(sum) == hashOf(body) && gob.NewDecoder(bytes.NewReader(body)).Decode(&value) == nil
}

// Taught reports whether Teach has filled a folder for this plan.
func (p *Plan) Taught(options Options) bool {
	index, ok := readCache[lessonIndex](filepath.Join(options.Lessons, lessonIndexFile))
	return ok && index.Inputs == p.identity(options.Version)
}

// Learns reports whether any cell begins by learning.
func (p *Plan) Learns() bool {
	for _, cell := range p.cells {
		if cell.Lessons() > 0 {
			return true
		}
	}
	return false
}

// storedLesson returns the lesson that Teach stored for a cell, or nil.
func (r *runner) storedLesson(cell *cellPlan) *lesson {
	if r.stored == nil && r.Lessons != "" {
		index, _ := readCache[lessonIndex](filepath.Join(r.Lessons, lessonIndexFile))
		if r.stored = map[int]string{}; index.Inputs == r.identity(r.Version) {
			r.stored = index.Files
		}
	}
	if name := r.stored[cell.span().first]; name != "" && !cell.span().empty() {
		if file, ok := readCache[lessonFile](filepath.Join(r.Lessons, name)); ok {
			return &lesson{trials: file.Trials, saved: &file.Brain}
		}
	}
	return nil
}

// Teach does, once, each lesson that more than one of so many shards would need, and stores it in options.Lessons.
// A lesson that only one shard needs is left to it, so that those run side by side.
func (p *Plan) Teach(ctx context.Context, shards int, options Options) error {
	r := p.newRunner(options)
	r.stored = map[int]string{}
	if err := os.MkdirAll(options.Lessons, 0o777); err != nil {
		return err
	}
	index, settled := lessonIndex{p.identity(options.Version), map[int]string{}}, map[*cellPlan]bool{}
	// Which cells share is known only once a lesson has shown which outputs send; the latest is the best guess.
	var sent map[string]bool
	for i, cell := range p.cells {
		if settled[cell] || cell.Lessons() == 0 || cell.span().empty() || sent != nil && !p.spread(p.alike(i, sent), shards) {
			continue
		}
		l, err := r.teach(ctx, cell)
		if err != nil {
			return err
		}
		sent = l.sent
		name := fmt.Sprint("lesson-", i)
		if l.rows <= mostLessonRows {
			err = writeCache(filepath.Join(options.Lessons, name), lessonFile{l.trials, *l.saved})
		}
		if err != nil {
			return err
		}
		for _, other := range p.alike(i, sent) {
			if settled[other] = true; !other.span().empty() {
				index.Files[other.span().first] = name
			}
		}
		r.Log.Info("taught", zap.String("condition", cell.Condition), zap.Strings("point", cell.Point))
	}
	return writeCache(filepath.Join(options.Lessons, lessonIndexFile), index)
}

func (r *runner) teach(ctx context.Context, cell *cellPlan) (*lesson, error) {
	w, err := newWorker(cell, &r.layout)
	if err != nil {
		return nil, err
	}
	l, err := r.study(ctx, w, true)
	if err == nil {
		l.saved, err = newBrain(cell.Cell, w.network)
	}
	return l, errors.Join(err, ctx.Err())
}

// alike lists the cells, from the ith on, whose lessons would run as its own do if these outputs send.
func (p *Plan) alike(i int, sent map[string]bool) (cells []*cellPlan) {
	key := p.cells[i].LessonsKey(sent)
	for _, other := range p.cells[i:] {
		if other.LessonsKey(sent) == key {
			cells = append(cells, other)
		}
	}
	return cells
}

// spread reports whether the cells, which are in order, lie in more than one shard.
func (p *Plan) spread(cells []*cellPlan, shards int) bool {
	all := span{cells[0].span().first, cells[len(cells)-1].span().end}
	for i := range shards {
		if own := p.share(&results.Shard{Index: i, Of: shards}); !own.within(all).empty() {
			return own.end < all.end
		}
	}
	return false
}

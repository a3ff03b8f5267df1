package stimuli

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/picture"
)

// movie is one file of several frames, or a file for each frame. No frame is kept in memory.
type movie struct {
	files  disk.Files
	paths  []string
	frames int
	rate   engine.Frequency
	// checked has each file as it was when it was hashed.
	checked []checkedFile
}

type checkedFile struct {
	info fs.FileInfo
	sum  digest
}

// Frames is 0 unless the stimulus is a movie.
func (s Stimulus) Frames() int {
	if s.source.movie == nil {
		return 0
	}
	return s.source.movie.frames
}

// FrameOnset is how long after its first frame a movie's ith appears. For the number of Frames, it is the movie's length.
func (s Stimulus) FrameOnset(i int) engine.Time {
	return engine.Time(math.Round(float64(i) * float64(engine.Second) / float64(s.source.movie.rate)))
}

func (f finder) newMovie(paths []string, frames int, id, name, label string) Stimulus {
	m := &movie{files: f.Files, paths: paths, frames: frames, rate: *f.rate}
	first := func(colour bool) (areas.ColourPicture, digest, error) {
		var player Player
		p, err := player.read(m, 0, colour)
		return p, digest{}, errors.Join(err, player.Close())
	}
	return Stimulus{Name: filepath.ToSlash(name), Label: label, source: &source{id: id, movie: m, read: first}}
}

func (f finder) framesIn(path string) (int, error) {
	var player Player
	err := player.open(f.Files, path)
	if err != nil {
		return 0, err
	}
	frames := player.file.Frames
	return frames, player.Close()
}

// movieAt takes a file, or a folder of frames.
func (f finder) movieAt(path, name, label string) (Stimulus, error) {
	if info, err := f.Stat(path); err != nil || !info.IsDir() {
		frames, err := f.framesIn(path)
		return f.newMovie([]string{path}, frames, path, name, label), err
	}
	all, err := f.moviesIn(path, name, label, mostFolderDepth)
	if err == nil && len(all) != 1 {
		err = fmt.Errorf("%s holds %d movies, not one; name one file, or one folder of frames", path, len(all))
	}
	if err != nil {
		return Stimulus{}, err
	}
	return all[0], nil
}

// listMovies labels the movies below each subfolder by its name, and any others by their own names.
func (f finder) listMovies(root string) ([]Stimulus, error) {
	if info, err := f.Stat(root); err != nil || !info.IsDir() {
		s, err := f.movieAt(root, filepath.Base(root), stem(root))
		return []Stimulus{s}, err
	}
	all, err := f.moviesIn(root, "", "", 0)
	if err == nil && len(all) == 0 {
		err = fmt.Errorf("%s has no movies; give it GIFs, TIFF stacks, or folders of frames", root)
	}
	return all, err
}

// moviesIn makes a movie of each of a folder's files of several frames, and one of all its still pictures.
func (f finder) moviesIn(folder, name, label string, depth int) (all []Stimulus, err error) {
	folders, pictures, err := f.contents(folder)
	if err != nil {
		return nil, err
	}
	if len(folders) > 0 && depth >= mostFolderDepth {
		return nil, fmt.Errorf("%s has folders where only frames can be; move them up", folder)
	}
	var stills []string
	for _, file := range pictures {
		path := filepath.Join(folder, file)
		frames, err := f.framesIn(path)
		switch {
		case err != nil:
			return nil, err
		case frames == 1:
			stills = append(stills, path)
		default:
			all = append(all, f.newMovie([]string{path}, frames, path, filepath.Join(name, file), cmp.Or(label, stem(file))))
		}
	}
	if stills != nil {
		own := filepath.Base(folder)
		all = append(all, f.newMovie(stills, len(stills), folder, cmp.Or(name, own), cmp.Or(label, own)))
	}
	for _, inner := range folders {
		deeper, err := f.moviesIn(filepath.Join(folder, inner), filepath.Join(name, inner), cmp.Or(label, inner), depth+1)
		if err != nil {
			return nil, err
		}
		all = append(all, deeper...)
	}
	return all, nil
}

// check decodes every frame, and hashes the files.
func (m *movie) check() (sum digest, err error) {
	var player Player
	var checked []checkedFile
	hash := sha256.New()
	for i := 0; i < m.frames && err == nil; i++ {
		_, err = player.read(m, i, false)
		if err == nil && i < len(m.paths) {
			file := checkedFile{}
			file.info, err = m.files.Stat(m.paths[i])
			if err == nil {
				file.sum, err = player.hash(hash)
			}
			checked = append(checked, file)
		}
	}
	m.checked = checked
	return digest(hash.Sum(nil)), errors.Join(err, player.Close())
}

// hash is that of the open file, whose bytes it also writes to another.
func (p *Player) hash(also io.Writer) (digest, error) {
	own := sha256.New()
	_, err := io.Copy(io.MultiWriter(own, also), io.NewSectionReader(p.data, 0, p.data.Size()))
	return digest(own.Sum(nil)), err
}

// isUnchanged hashes the open file, which is the movie's ith, only if its size or time says that it was written again.
func (p *Player) isUnchanged(m *movie, i int) bool {
	if m.checked == nil {
		return true
	}
	was := m.checked[i]
	if now, err := m.files.Stat(m.paths[i]); err == nil && now.Size() == was.info.Size() && now.ModTime().Equal(was.info.ModTime()) {
		return true
	}
	sum, err := p.hash(io.Discard)
	return err == nil && sum == was.sum
}

// Player renders the frames of movies, and holds one file open. The zero value is ready; each goroutine needs its own.
type Player struct {
	path   string
	data   *io.SectionReader
	closer io.Closer
	file   *picture.File
}

// Frame renders a movie's ith frame as Stimulus.Picture would, or with colour as ColourPicture would.
func (p *Player) Frame(s Stimulus, i int, size Size, colour bool, seed engine.Seed, scratch *areas.Scratch[float32]) (areas.ColourPicture, error) {
	whole, err := p.read(s.source.movie, i, colour)
	if err != nil {
		return whole, err
	}
	frame := store(whole, form{size, colour}).render(colour, scratch)
	s.degrade(frame, seed, i)
	return frame, nil
}

func (p *Player) read(m *movie, i int, colour bool) (areas.ColourPicture, error) {
	file := 0
	if len(m.paths) > 1 {
		file, i = i, 0
	}
	path := m.paths[file]
	if err := p.open(m.files, path); err != nil {
		return areas.ColourPicture{}, err
	}
	frame, err := decodeFrame(p.file, i, colour)
	if !p.isUnchanged(m, file) {
		return frame, disk.Changed(path)
	}
	return frame, explainPicture(path, err)
}

func (p *Player) open(files disk.Files, path string) (err error) {
	if p.path == path {
		return nil
	}
	if err := p.Close(); err != nil {
		return err
	}
	p.data, p.closer, err = files.Open(path)
	if err != nil {
		return err
	}
	p.path = path
	p.file, err = picture.Open(p.data)
	if err != nil {
		return errors.Join(explainPicture(path, err), p.Close())
	}
	return nil
}

// Close lets go of the file. The player may be used again.
func (p *Player) Close() error {
	closer := p.closer
	*p = Player{}
	if closer == nil {
		return nil
	}
	return closer.Close()
}

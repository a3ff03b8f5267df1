package experiment

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

// A brain file is one line, "ventral-brain FORMAT SHA256", and then gzipped JSON, which the hash covers.
const (
	brainMagic  = "ventral-brain"
	brainFormat = 1
	// mostBrainBytes bounds a brain, zipped or not.
	mostBrainBytes = disk.MostBytes
	// brainCopies are in memory at once: its text, the text of each state, and the states.
	brainCopies = 3
)

// CheckSave returns the reason, if there is one, why a brain could not be saved at path.
func (p *Plan) CheckSave(path string) error {
	refuse := func(format string, args ...any) error {
		return &scenarios.InputError{Message: "--save " + path + ": " + fmt.Sprintf(format, args...)}
	}
	if p.variants[0].Folds != nil {
		return refuse("each fold learns a brain of its own; leave the flag out, or set folds to null")
	}
	if network, err := p.variants[0].Wire(); err != nil {
		return err
	} else if len(network.States()) == 0 {
		return refuse("no area of this scenario learns; leave the flag out")
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return refuse("there is no folder %s; make it first", filepath.Dir(path))
	}
	if start, err := (disk.Files{}).ReadUpTo(path, len(brainMagic)); !errors.Is(err, fs.ErrNotExist) && (err != nil || len(start) > 0 && string(start) != brainMagic) {
		return refuse("that exists and is not a brain; name another file")
	}
	return nil
}

func (b *brain) write(path string) error {
	var body bytes.Buffer
	zipper := gzip.NewWriter(&body)
	if err := errors.Join(json.NewEncoder(zipper).Encode(b), zipper.Close()); err != nil {
		return err
	}
	return atomicfile.Write(path, append(fmt.Appendln(nil, brainMagic, brainFormat, disk.Sum(body.Bytes())), body.Bytes()...))
}

func readBrain(files disk.Files, path string) (*brain, error) {
	file, err := files.ReadUpTo(path, len(brainMagic))
	if string(file) == brainMagic {
		file, err = files.ReadFile(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%w; give a file that --save wrote", err)
	}
	return parseBrain(path, file)
}

func parseBrain(path string, file []byte) (*brain, error) {
	b := &brain{path: path}
	if !bytes.HasPrefix(file, []byte(brainMagic)) {
		return nil, fmt.Errorf("%s is not a saved brain; give a file that --save wrote", path)
	}
	header, body, _ := bytes.Cut(file, []byte("\n"))
	var format int
	_, err := fmt.Sscanf(string(header), brainMagic+" %d %s", &format, &b.hash)
	switch {
	case format > brainFormat:
		return nil, fmt.Errorf("the brain %s has format %d, and this Ventral reads up to %d; install a newer Ventral", path, format, brainFormat)
	case err != nil || format < 1 || b.hash != disk.Sum(body):
		return nil, b.damaged(errors.New("its checksum does not match"))
	}
	size, err := unzip(io.Discard, body)
	switch {
	case err != nil:
		return nil, b.damaged(err)
	case size > mostBrainBytes:
		return nil, fmt.Errorf("the brain %s is over %d MB once it is unzipped; learn less", path, mostBrainBytes>>20)
	}
	if err := machine.Check(brainCopies * size); err != nil {
		return nil, fmt.Errorf("the brain %s: %w; run it with more memory", path, err)
	}
	text := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = unzip(text, body)
	if err := cmp.Or(err, json.Unmarshal(text.Bytes(), b)); err != nil {
		return nil, b.damaged(err)
	}
	return b, nil
}

// unzip stops just past the limit.
func unzip(to io.Writer, zipped []byte) (size int64, err error) {
	reader, err := gzip.NewReader(bytes.NewReader(zipped))
	if err != nil {
		return 0, err
	}
	return io.Copy(to, io.LimitReader(reader, mostBrainBytes+1))
}

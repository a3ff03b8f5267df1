package results

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/google/uuid"
)

// Collector is a Writer that keeps the results in memory, and touches no file.
type Collector struct{ folder Folder }

// Collect starts results in memory.
func Collect(m Manifest, scenario []byte) (*Collector, error) {
	m.Format = Format
	m.RunID = uuid.NewString()
	m.Started = time.Now()
	m.Processor = Processor()
	c := &Collector{Folder{Manifest: m, held: map[string][]byte{scenarioFile: scenario}}}
	return c, c.Append(m.header())
}

// Trials is how many it holds.
func (c *Collector) Trials() int { return c.folder.Trials }

// Append takes a block, and empties it for reuse.
func (c *Collector) Append(b *Block) error {
	held, tables := c.folder.held, c.folder.tables()
	for _, p := range b.pictures {
		if p.err != nil {
			return fmt.Errorf("%s: %w", p.name, p.err)
		}
		held[p.name] = p.png
	}
	for i, text := range b.tables {
		if len(text) > 0 {
			held[tables[i].file] = append(held[tables[i].file], text...)
		}
		b.tables[i] = text[:0]
	}
	c.folder.Trials += b.trials
	b.trials = 0
	b.pictures = nil
	return nil
}

// Finish gives the results, with the fingerprint that a folder of them would have.
func (c *Collector) Finish() (*Folder, error) {
	m := &c.folder.Manifest
	m.Tables = map[string]string{}
	for _, t := range m.tables() {
		if t.columns != nil {
			sum := sha256.Sum256(c.folder.held[t.file])
			m.setHash(t.file, sum[:])
		}
	}
	for _, a := range m.Arrays {
		var values, columns bytes.Buffer
		held := c.folder.held
		if err := m.unpack(a, bytes.NewReader(held[a.file(packedExtension)]), &values, &columns); err != nil {
			return nil, err
		}
		held[a.values().file] = values.Bytes()
		held[a.columns().file] = columns.Bytes()
		delete(held, a.file(packedExtension))
	}
	m.Complete = true
	m.Fingerprint = fingerprint(m.Tables)
	m.WallSeconds = time.Since(m.Started).Seconds()
	return &c.folder, nil
}

// Close does nothing.
func (*Collector) Close() error { return nil }

package results

import "github.com/ventral-sim/ventral/scenarios/internal/spool"

// Block is the rows of consecutive trials. Workers format their own blocks, so that writing is only copying.
type Block struct {
	tables   []row
	trials   int
	pictures []pictureFile
	// spooled has the rows that come before those in memory.
	spooled []spool.Part
}

// Add appends a trial's rows.
func (b *Block) Add(l *Layout, t *Trial) {
	b.trials++
	b.makeRoom(coreTables)
	r := b.tables[trialsTable].whole(t.Number).whole(t.Pair).text(t.Condition)
	for _, value := range t.Point {
		r = r.text(value)
	}
	r = r.text(t.Phase).text(t.Stimulus).text(t.Label).text(t.Decision)
	if t.Decision == "" {
		r = r.text("")
	} else {
		r = r.time(t.DecidedAt)
	}
	if t.Scored {
		r = r.flag(t.Correct)
	} else {
		r = r.text("")
	}
	r = r.text(t.Best)
	for _, measure := range t.Measures {
		r = r.measure(measure)
	}
	for _, detail := range t.Details {
		r = r.text(detail)
	}
	for range len(l.Details) - len(t.Details) {
		r = r.text("")
	}
	b.tables[trialsTable] = r.end()
	for i := 0; i < len(t.Evidence) && l.Evidence; i++ {
		e := &t.Evidence[i]
		b.tables[evidenceTable] = b.tables[evidenceTable].whole(t.Number).time(e.At).text(e.Label).
			number(e.Strength).number(e.Margin).whole(e.Spikes).flag(e.Final).end()
	}
	b.addCost(l, t)
	b.addRecordings(l, t)
	b.addActivity(l, t)
	for i, p := range t.Pictures {
		b.addPicture(t.Number, i, p)
	}
}

func (b *Block) addRecordings(l *Layout, t *Trial) {
	b.makeRoom(coreTables)
	for _, s := range t.Spikes {
		b.tables[spikesTable] = b.tables[spikesTable].whole(t.Number).text(s.Area).whole(int(s.Neuron)).time(s.At).end()
	}
	for _, s := range t.Samples {
		b.tables[tracesTable] = b.tables[tracesTable].whole(t.Number).text(s.Signal).whole(s.Index).time(s.At).number(s.Value).end()
	}
	b.addRows(l, t.Number, t.Rows)
	b.addRows(l, t.Number, t.deprecatedRows())
}

func (b *Block) makeRoom(tables int) {
	if missing := tables - len(b.tables); missing > 0 {
		b.tables = append(b.tables, make([]row, missing)...)
	}
}

func (l *Layout) header() *Block {
	header := new(Block)
	header.makeRoom(len(l.tables()))
	for i, t := range l.tables() {
		for _, column := range t.columns {
			header.tables[i] = header.tables[i].text(column)
		}
		if len(t.columns) > 0 {
			header.tables[i].end()
		}
	}
	return header
}

// Trials is how many the block holds.
func (b *Block) Trials() int { return b.trials }

// Size is how many bytes the block will take in a folder, without what it has spooled.
func (b *Block) Size() (bytes int) {
	for _, text := range b.tables {
		bytes += len(text)
	}
	for _, p := range b.pictures {
		bytes += len(p.png)
	}
	return bytes
}

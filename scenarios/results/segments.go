package results

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// Segment is a row of segments.csv, and its rows of relations.csv.
type Segment struct {
	At     engine.Time
	Signal string
	areas.Segment
}

func (b *Block) addSegments(t *Trial) {
	for _, s := range t.Segments {
		b.tables[segmentsTable] = b.tables[segmentsTable].whole(t.Number).text(s.Signal).whole(s.Number).time(s.At).whole(s.Level).
			number(s.X).number(s.Y).number(s.Length).number(float64(s.Orientation)).number(s.Strength).end()
		for _, r := range s.Relations {
			relation := "neighbour"
			if r.Parent {
				relation = "parent"
			}
			b.tables[relationsTable] = b.tables[relationsTable].whole(t.Number).text(s.Signal).whole(s.Number).whole(r.Other).text(relation).
				number(r.Distance).number(float64(r.Bearing)).number(float64(r.Turn)).end()
		}
	}
}

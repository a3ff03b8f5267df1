package contour

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

// Segment is a piece of contour. `record` keeps it in segments.csv, and its relations in relations.csv.
type Segment struct {
	// Number counts a trial's segments from 0, and Level is that of the Fixation that found this one.
	Number, Level int
	// X, Y and Length are shares of the scene, as in a Fixation.
	X, Y, Length float64
	// Orientation is clockwise from vertical.
	Orientation engine.Angle
	Strength    float64
	// Relations are to segments sent before this one.
	Relations []Relation
}

// Relation says how a segment lies as seen from another. Moving, turning or scaling both leaves it as it is.
type Relation struct {
	// Other is the Number of the other segment. It is a coarser one over this place if Parent, else a neighbour.
	Other  int
	Parent bool
	// Distance is between their centres, in lengths of the other.
	Distance float64
	// Bearing is the direction to this one's centre, and Turn this one's orientation. Both are clockwise from the
	// other's orientation, from 0° up to 180°.
	Bearing, Turn engine.Angle
}

// The tables of a Segment.
const (
	segmentsTable  = "segments"
	relationsTable = "relations"
)

// Tables implements Tabular.
func (Segment) Tables() []data.Table {
	return []data.Table{
		{Name: segmentsTable, Columns: []string{"segment", "time_ms", "level", "x", "y", "length", "orientation_deg", "strength"}},
		{Name: relationsTable, Columns: []string{"segment", "other", "relation", "distance", "bearing_deg", "turn_deg"}},
	}
}

// AddRows implements Tabular.
func (s Segment) AddRows(rows data.Rows, sent engine.Time) {
	rows.Add(segmentsTable).Whole(s.Number).Time(sent).Whole(s.Level).
		Number(s.X).Number(s.Y).Number(s.Length).Number(float64(s.Orientation)).Number(s.Strength)
	for _, r := range s.Relations {
		relation := "neighbour"
		if r.Parent {
			relation = "parent"
		}
		rows.Add(relationsTable).Whole(s.Number).Whole(r.Other).Text(relation).
			Number(r.Distance).Number(float64(r.Bearing)).Number(float64(r.Turn))
	}
}

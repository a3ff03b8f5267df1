package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sheet is panels in rows, with what they share.
type Sheet struct {
	Panels  []Panel
	Columns int
	// Legend names the series, in the order of their styles.
	Legend []string
	// Keys explain any other marks. Those for intervals are added by themselves.
	Keys []Key
	// Scale, if not nil, is the colour bar of the maps.
	Scale *Scale
}

// Figure lays the sheet out.
func (s Sheet) Figure(title, caption string) Figure {
	const gap, barWidth = 8, 58
	columns := max(1, min(s.Columns, len(s.Panels)))
	if columns == 3 && len(s.Panels) == 4 && s.Panels[0].aspect == 0 {
		columns = 2
	}
	rows, bar := (len(s.Panels)+columns-1)/columns, vg.Length(0)
	if s.Scale != nil {
		bar = barWidth
	}
	width := min((pageWidth-bar)/vg.Length(columns), 400)
	height := min(max(0.7*width, 130), 210)
	if aspect := s.Panels[0].aspect; aspect > 0 {
		width = min(width, 230/aspect)
		height = width*aspect + 8
	}
	total := width*vg.Length(columns) + bar
	legend := newLegend(s.keys(), total-10)
	return Figure{title, caption, total, height*vg.Length(rows) + legend.height + 8, func(c draw.Canvas) {
		c = legend.draw(c)
		if s.Scale != nil {
			s.Scale.drawBar(draw.Crop(c, c.Size().X-bar+gap, 0, max(0, c.Size().Y-130), 0))
		}
		tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: gap, PadY: gap, PadRight: bar}
		for i, panel := range s.Panels {
			if panel.Plot != nil {
				panel.Draw(tiles.At(c, i%columns, i/columns))
			}
		}
	}}
}

func (s Sheet) uses(marks ...Mark) bool {
	return slices.ContainsFunc(s.Panels, func(p Panel) bool {
		return slices.ContainsFunc(marks, func(mark Mark) bool { return p.used[mark] })
	})
}

func (s Sheet) keys() (keys []Key) {
	mark := Line
	if s.uses(Dots, LineAndDots) {
		mark = Dots
	}
	if mark == Dots && s.uses(Line, Steps, Band, SteppedBand, LineAndDots) {
		mark = LineAndDots
	}
	for style, name := range s.Legend {
		if slices.ContainsFunc(s.Panels, func(p Panel) bool { return p.styles[style] }) {
			keys = append(keys, Key{Label: name, Mark: mark, Style: style})
		}
	}
	keys = append(keys, s.Keys...)
	for _, interval := range []Mark{bar, shade} {
		if s.uses(interval) {
			keys = append(keys, Key{Label: "95% interval", Mark: interval, Style: Grey})
		}
	}
	return keys
}

package figure

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Box is an area in a diagram.
type Box struct{ Name, Kind string }

// Arrow joins two boxes, by their places.
type Arrow struct {
	From, To int
	Label    string
	Feedback bool
}

const boxHeight, laneHeight = 28, 15

// route is where an arrow leaves and enters, and how far from the boxes it runs.
type route struct {
	Arrow
	from, to vg.Length
	lane     int
}

// Wiring draws the boxes in a row, with forward arrows above it and feedback below.
func Wiring(title, caption string, boxes []Box, arrows []Arrow) Figure {
	pitch := max(min(pageWidth/vg.Length(len(boxes)), 130), 88)
	routes, lanes := layOutArrows(arrows, pitch)
	width := pitch*vg.Length(len(boxes)) + 10
	legend := newLegend(arrowKeys(arrows), width)
	return Figure{title, caption, width, boxHeight + laneHeight*vg.Length(lanes[0]+lanes[1]+2) + 16 + legend.height, func(c draw.Canvas) {
		c = legend.draw(c)
		bottom := c.Min.Y + laneHeight*vg.Length(lanes[1]+1)
		for i, b := range boxes {
			centre := c.Min.X + pitch*(vg.Length(i)+0.5)
			box := vg.Rectangle{Min: vg.Point{X: centre - 0.44*pitch, Y: bottom}, Max: vg.Point{X: centre + 0.44*pitch, Y: bottom + boxHeight}}
			c.SetColor(color.Gray{0xee})
			c.Fill(box.Path())
			c.FillText(textStyle(9.5, text.XCenter, text.YBottom), vg.Point{X: centre, Y: bottom + 13}, short(b.Name, 15))
			c.FillText(textStyle(7, text.XCenter, text.YBottom), vg.Point{X: centre, Y: bottom + 3}, short(b.Kind, 22))
		}
		for _, r := range routes {
			style, edge, out := lineStyle(0), bottom+boxHeight, vg.Length(1)
			if r.Feedback {
				style = lineStyle(1)
				edge = bottom
				out = -1
			}
			style.Width = 1
			from, to, y := c.Min.X+r.from, c.Min.X+r.to, edge+out*laneHeight*vg.Length(r.lane+1)
			c.StrokeLines(style, []vg.Point{{X: from, Y: edge}, {X: from, Y: y}, {X: to, Y: y}, {X: to, Y: edge + 4*out}})
			c.FillPolygon(style.Color, []vg.Point{{X: to, Y: edge}, {X: to - 2.5, Y: edge + 6*out}, {X: to + 2.5, Y: edge + 6*out}})
		}
		for _, r := range routes {
			y := bottom + boxHeight + laneHeight*vg.Length(r.lane+1) + 3.5
			if r.Feedback {
				y = bottom - laneHeight*vg.Length(r.lane+1) - 9.5
			}
			label, at := textStyle(7, text.XCenter, text.YBottom), vg.Point{X: c.Min.X + (r.from+r.to)/2, Y: y}
			behind := label.Rectangle(r.Label)
			c.SetColor(color.White)
			c.Fill(vg.Rectangle{Min: behind.Min.Add(at), Max: behind.Max.Add(at)}.Path())
			c.FillText(label, at, r.Label)
		}
	}}
}

func arrowKeys(arrows []Arrow) (keys []Key) {
	if slices.ContainsFunc(arrows, func(a Arrow) bool { return !a.Feedback }) {
		keys = append(keys, Key{Label: "forward"})
	}
	switch {
	case slices.ContainsFunc(arrows, func(a Arrow) bool { return a.From == a.To }):
		keys = append(keys, Key{Label: "recurrent or feedback", Style: 1})
	case slices.ContainsFunc(arrows, func(a Arrow) bool { return a.Feedback }):
		keys = append(keys, Key{Label: "feedback", Style: 1})
	}
	return keys
}

// layOutArrows gives short arrows the inner lanes. It returns the number of lanes above and below.
func layOutArrows(arrows []Arrow, pitch vg.Length) (routes []route, lanes [2]int) {
	span := func(a Arrow) int { return max(a.To-a.From, a.From-a.To) }
	type side struct {
		box             int
		right, feedback bool
	}
	used := map[side]int{}
	// An arrow meets a box on the half that faces its other end, further in for each arrow that is there already.
	meet := func(box int, right, feedback bool) vg.Length {
		offset := max(0.2*pitch-6*vg.Length(used[side{box, right, feedback}]), 2)
		used[side{box, right, feedback}]++
		if !right {
			offset = -offset
		}
		return pitch*(vg.Length(box)+0.5) + offset
	}
	extent := func(r route) (left, right vg.Length) {
		half := max(r.to-r.from, r.from-r.to, textStyle(7, 0, 0).Width(r.Label)+6) / 2
		return (r.from+r.to)/2 - half, (r.from+r.to)/2 + half
	}
	for _, a := range slices.SortedStableFunc(slices.Values(arrows), func(a, b Arrow) int { return cmp.Compare(span(a), span(b)) }) {
		a.Label = short(a.Label, 40)
		r := route{Arrow: a, from: meet(a.From, a.To >= a.From, a.Feedback), to: meet(a.To, a.To < a.From, a.Feedback)}
		left, right := extent(r)
		for _, other := range routes {
			if otherLeft, otherRight := extent(other); other.Feedback == r.Feedback && otherLeft < right && left < otherRight {
				r.lane = max(r.lane, other.lane+1)
			}
		}
		routes = append(routes, r)
		if r.Feedback {
			lanes[1] = max(lanes[1], r.lane+1)
		} else {
			lanes[0] = max(lanes[0], r.lane+1)
		}
	}
	return routes, lanes
}

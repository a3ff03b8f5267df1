package figure

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Key says what a mark in some style means.
type Key struct {
	Label string
	Mark  Mark
	Style int
	// Fill, if not nil, makes the key a square of that colour, for the cells of a map.
	Fill color.Color
}

const keyWidth, keyHeight, mostKeyLetters = 20, 12, 48

// widerFont leaves room for a reader of SVG who has neither Liberation Sans nor Arial.
const widerFont = 1.12

// legend is keys in rows, at the top of a figure.
type legend struct {
	keys []Key
	// places are from the top left, downward.
	places []vg.Point
	height vg.Length
}

func newLegend(keys []Key, width vg.Length) legend {
	l, x := legend{keys: keys}, width
	for _, key := range keys {
		needs := keyWidth + 14 + widerFont*textStyle(8, 0, 0).Width(short(key.Label, mostKeyLetters))
		if x+needs > width {
			x = 0
			l.height += keyHeight
		}
		l.places = append(l.places, vg.Point{X: x, Y: l.height - keyHeight + 5})
		x += needs
	}
	if keys != nil {
		l.height += 5
	}
	return l
}

// draw returns the rest of the canvas.
func (l legend) draw(c draw.Canvas) draw.Canvas {
	for i, key := range l.keys {
		x, y := c.Min.X+l.places[i].X, c.Max.Y-l.places[i].Y
		key.draw(c, vg.Point{X: x + keyWidth/2, Y: y})
		c.FillText(textStyle(8, text.XLeft, text.YCenter), vg.Point{X: x + keyWidth + 4, Y: y + 1}, short(key.Label, mostKeyLetters))
	}
	return draw.Crop(c, 0, 0, 0, -l.height)
}

func (k Key) draw(c draw.Canvas, centre vg.Point) {
	square := func(fill color.Color, half vg.Length) {
		c.SetColor(fill)
		c.Fill(vg.Rectangle{Min: centre.Sub(vg.Point{X: half, Y: 4}), Max: centre.Add(vg.Point{X: half, Y: 4})}.Path())
	}
	across := func(style draw.LineStyle) {
		c.StrokeLine2(style, centre.X-keyWidth/2, centre.Y, centre.X+keyWidth/2, centre.Y)
	}
	switch {
	case k.Fill != nil:
		square(k.Fill, 4)
	case k.Mark == shade:
		square(pale(k.Style), keyWidth/2)
	case k.Mark == bar:
		c.StrokeLine2(thin(k.Style), centre.X, centre.Y-4.5, centre.X, centre.Y+4.5)
	case k.Mark == Rule:
		across(thin(k.Style))
	case k.Mark != Dots:
		across(lineStyle(k.Style))
	}
	if k.Mark == Dots || k.Mark == LineAndDots {
		c.DrawGlyphNoClip(glyphStyle(k.Style), centre)
	}
}

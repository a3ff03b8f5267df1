// Package figure draws panels of plots as SVG, PDF and PNG, in one style.
package figure

import (
	"bytes"
	"image"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/ventral-sim/ventral/cmd/internal/words"
)

// pageWidth is that of a figure across a journal's page.
const pageWidth vg.Length = 510

// Figure is something to draw, with its words.
type Figure struct {
	Title, Caption string
	width, height  vg.Length
	draw           func(draw.Canvas)
}

// Formats are the extensions that Render takes.
func Formats() []string { return []string{"svg", "pdf", "png"} }

// Render draws the figure as a file.
func (f Figure) Render(format string) ([]byte, error) {
	var canvas vg.CanvasWriterTo = vgsvg.New(f.width, f.height)
	switch format {
	case "pdf":
		pdf := vgpdf.New(f.width, f.height)
		pdf.EmbedFonts(true)
		canvas = uprightPDF{pdf}
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(200))}
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	f.draw(draw.Crop(whole, 4, -6, 4, -4))
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil || format != "svg" {
		return file.Bytes(), err
	}
	// Arial has the same widths, for readers without the font that the text was measured in.
	svg := bytes.ReplaceAll([]byte(words.Inert(file.String())), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,sans-serif"))
	// Maps must fill their boxes, as they do in the other formats.
	return bytes.ReplaceAll(svg, []byte("<image "), []byte(`<image preserveAspectRatio="none" `)), nil
}

// uprightPDF mends the library's PDF canvas, which draws images upside down.
type uprightPDF struct{ *vgpdf.Canvas }

func (c uprightPDF) DrawImage(box vg.Rectangle, picture image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: box.Min.Y + box.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(box, picture)
}

// Colour is the ith of Okabe and Ito's colours, which colour-blind readers can tell apart.
func Colour(i int) color.RGBA {
	palette := [...]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x888888}
	c := palette[i%len(palette)]
	if i == Grey {
		c = 0x777777
	}
	return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff}
}

// MostSeries is how many series a panel can tell apart.
const MostSeries = 8

// Grey is the style of marks that belong to no one series.
const Grey = MostSeries

// lineStyle adds dashes to the colour, for print in grey.
func lineStyle(i int) draw.LineStyle {
	return draw.LineStyle{Color: Colour(i), Width: 1.3, Dashes: [][]vg.Length{nil, {5, 2}, {1.5, 1.5}, {5, 2, 1.5, 2}}[i%4]}
}

func thin(i int) draw.LineStyle { return draw.LineStyle{Color: Colour(i), Width: 0.8} }

func pale(i int) color.Color {
	c := Colour(i)
	return color.NRGBA{c.R, c.G, c.B, 0x28}
}

func glyphStyle(i int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: Colour(i), Radius: 2.2, Shape: []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}}[i%4]}
}

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// short keeps a user's text on one line, and within so many letters.
func short(label string, letters int) string {
	runes := []rune(words.Inert(strings.Join(strings.FieldsFunc(label, func(r rune) bool { return r <= ' ' }), " ")))
	if len(runes) > letters {
		return string(runes[:letters-1]) + "…"
	}
	return string(runes)
}

// Panel is one plot of a figure.
type Panel struct {
	*plot.Plot
	// aspect, if not 0, is the panel's height over its width.
	aspect vg.Length
	// used and styles are those of what was added, for the key.
	used   map[Mark]bool
	styles map[int]bool
}

// NewPanel returns empty axes.
func NewPanel(title, x, y string) Panel {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text = short(title, 60)
	p.X.Label.Text = short(x, 100)
	p.Y.Label.Text = short(y, 100)
	for style, size := range map[*text.Style]vg.Length{
		&p.Title.TextStyle: 8.5, &p.X.Label.TextStyle: 8.5, &p.Y.Label.TextStyle: 8.5, &p.X.Tick.Label: 7.5, &p.Y.Tick.Label: 7.5,
	} {
		style.Font = textStyle(size, 0, 0).Font
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Marker = roundTicks{}
		axis.Tick.Length = 3
		axis.Padding = 3
		axis.Label.Padding = 2
	}
	p.Title.Padding = 3
	return Panel{Plot: p, used: map[Mark]bool{}, styles: map[int]bool{}}
}

// Standalone is the figure with a heading above it and its caption below, so that it can be read out of its report.
func (f Figure) Standalone(heading string) Figure {
	const headingSize, captionSize, leading, narrowest = 10.5, 7.5, 1.3, 300
	whole := f
	whole.width = max(f.width, narrowest)
	above, below := wrapped(heading, headingSize, whole.width-12), wrapped(f.Caption, captionSize, whole.width-12)
	top, bottom := leading*headingSize*vg.Length(len(above))+6, leading*captionSize*vg.Length(len(below))+6
	whole.height += top + bottom
	whole.draw = func(c draw.Canvas) {
		write := func(lines []string, size, from vg.Length) {
			for i, line := range lines {
				c.FillText(textStyle(size, text.XLeft, text.YTop), vg.Point{X: c.Min.X, Y: from - leading*size*vg.Length(i)}, line)
			}
		}
		write(above, headingSize, c.Max.Y)
		write(below, captionSize, c.Min.Y+bottom-6)
		f.draw(draw.Crop(c, 0, f.width-whole.width, bottom, -top))
	}
	return whole
}

func wrapped(prose string, size, width vg.Length) (lines []string) {
	const longestWord = 60
	for word := range strings.FieldsSeq(prose) {
		word = short(word, longestWord)
		if last := len(lines) - 1; last >= 0 && textStyle(size, 0, 0).Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

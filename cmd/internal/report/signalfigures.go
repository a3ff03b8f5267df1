package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/engine"
)

func ms(t engine.Time) string { return fmt.Sprintf("%.5g ms", t.Milliseconds()) }

func (r *Report) waves(samples []sample) figure.Sheet {
	samples = samples[:min(len(samples), mostRows)]
	var times []engine.Time
	for _, s := range samples {
		for _, f := range s.Frames {
			times = append(times, f.At)
		}
	}
	slices.Sort(times)
	if times = slices.Compact(times); len(times) > mostColumns {
		times = append(times[:2:2], some(r, times[2:], mostColumns-2, "later waves")...)
	}
	sheet := figure.Sheet{Columns: len(times)}
	for _, s := range samples {
		shape := s.Frames[0].Shape
		for _, at := range times {
			cells := slices.Repeat([]color.RGBA{{0xff, 0xff, 0xff, 0xff}}, shape.Rows*shape.Columns)
			for _, f := range s.Frames {
				for k := 0; k < len(f.Neurons) && f.At <= at; k++ {
					colour := color.RGBA{0xbb, 0xbb, 0xbb, 0xff}
					if f.At == at && s.trial.Advanced(f, k) {
						colour = figure.Colour(1)
					} else if f.At == at {
						colour = figure.Colour(0)
					}
					cells[int(f.Neurons[k])%len(cells)] = colour
				}
			}
			picture := figure.Image(shape.Columns, shape.Rows, func(x, y int) color.RGBA { return cells[y*shape.Columns+x] })
			sheet.Panels = append(sheet.Panels, figure.Tile(fmt.Sprintf("%.12s, %s", s.name, ms(at)), shape.Columns, shape.Rows, picture))
		}
	}
	return sheet
}

func (r *Report) rasters(samples []sample) figure.Sheet {
	const mostNeurons, mostSpikes, bins = 200, 3000, 150
	sheet := figure.Sheet{Columns: 2}
	for _, s := range samples[:min(len(samples), mostRows)] {
		size, end, total := max(s.Frames[0].Shape.Size(), 1), s.Frames[len(s.Frames)-1].At+1, 0
		rate := make([]figure.Point, bins+1)
		for _, f := range s.Frames {
			total += len(f.Neurons)
			rate[int(float64(f.At)/float64(end)*bins)].Y += 1e3 * float64(len(f.Neurons)) / (float64(size) * end.Milliseconds() / bins)
		}
		for i := range rate {
			rate[i].X = end.Milliseconds() * float64(i) / bins
		}
		rate[bins].Y = rate[bins-1].Y
		stride := max(1, size/mostNeurons, total/mostSpikes)
		if stride > 1 {
			r.note("The raster of %s has one neuron in %d.", s.Name, stride)
		}
		if s.trial.Stimulus == "" {
			r.note("Of a trial without a stimulus, the first %s at most are drawn.", ms(unshownLimit))
		}
		var specks []figure.Point
		for _, f := range s.Frames {
			for _, neuron := range f.Neurons {
				if int(neuron)%stride == 0 {
					specks = append(specks, figure.Point{X: f.At.Milliseconds(), Y: float64(neuron)})
				}
			}
		}
		raster, rates := figure.NewPanel(s.name, "Time (ms)", "Neuron"), figure.NewPanel(s.name, "Time (ms)", "Rate (Hz)")
		raster.Add(0, figure.Specks, specks)
		rates.Add(0, figure.Steps, rate)
		raster.X.Min, raster.Y.Min, rates.Y.Min = 0, 0, 0
		sheet.Panels = append(sheet.Panels, raster, rates)
	}
	return sheet
}

func lastFrames(samples []sample, tile func(title string, f replay.Frame) figure.Panel) figure.Sheet {
	sheet := figure.Sheet{Columns: 3}
	for _, s := range samples {
		if f := s.Frames[len(s.Frames)-1]; len(f.Values) > 0 {
			sheet.Panels = append(sheet.Panels, tile(s.name, f))
		}
	}
	return sheet
}

func grey(v float32) color.RGBA {
	level := uint8(255 * min(max(v, 0), 1))
	return color.RGBA{level, level, level, 0xff}
}

func greyTile(title string, f replay.Frame) figure.Panel {
	w, h, step := f.Shape.Columns, f.Shape.Rows, 1+f.Shape.Columns/800
	return figure.Tile(title, w, h, figure.Image((w+step-1)/step, (h+step-1)/step, func(x, y int) color.RGBA { return grey(f.Values[y*step*w+x*step]) }))
}

// edgeTile draws each code as a small edge, or a bar if codes have no polarity.
func edgeTile(_ string, f replay.Frame) figure.Panel {
	w, h := f.Shape.Columns, f.Shape.Rows
	cell, polar := max(3, min(11, 600/max(w, h))), f.Signal.(areas.Orientations).Polar
	return figure.Tile("", w, h, figure.Image(w*cell, h*cell, func(x, y int) color.RGBA {
		code := f.Values[y/cell*w+x/cell]
		sin, cos := math.Sincos(float64(code-1) * math.Pi / 4)
		switch across := (float64(x%cell)-float64(cell-1)/2)*cos + (float64(y%cell)-float64(cell-1)/2)*sin; {
		case code == 0:
			return grey(1)
		case math.Abs(across) < 0.8:
			return grey(0)
		case polar && across < 0:
			return grey(0.55)
		}
		return grey(0.88)
	}))
}

func trellises(samples []sample) figure.Sheet {
	const mostStates, mostSteps = 16, 100
	sheet := figure.Sheet{Columns: 1}
	for _, s := range samples[:min(len(samples), mostRows)] {
		f := s.Frames[len(s.Frames)-1]
		states, size := f.Shape.Columns, f.Shape.Rows*f.Shape.Columns
		var branches [][2]figure.Point
		path := []figure.Point{{}}
		for i := range min(size, mostSteps*states) {
			to := figure.Point{X: float64(i/states + 1), Y: float64(i % states)}
			if from := f.Values[size+i]; from >= 0 && states <= mostStates {
				branches = append(branches, [2]figure.Point{{X: to.X - 1, Y: float64(from)}, to})
			}
			if f.Values[2*size+i] == 1 {
				path = append(path, to)
			}
		}
		p := figure.NewPanel(s.name, "Step", "State")
		p.Segments(branches)
		p.Add(0, figure.LineAndDots, path)
		p.Y.Min, p.Y.Max = 0, float64(states-1)
		figure.Counted(&p.X)
		figure.Counted(&p.Y)
		sheet.Panels = append(sheet.Panels, p)
	}
	return sheet
}

func tuning(samples []sample, angles []engine.Angle) figure.Sheet {
	var sheet figure.Sheet
	var curves [][]figure.Point
	for _, s := range samples {
		f := s.Frames[len(s.Frames)-1]
		var curve []figure.Point
		for m := 0; m < min(len(angles), f.Shape.Maps) && len(f.Values) > 0; m++ {
			curve = append(curve, figure.Point{X: float64(angles[m]), Y: float64(f.Values[(m*f.Shape.Rows+f.Shape.Rows/2)*f.Shape.Columns+f.Shape.Columns/2])})
		}
		curves, sheet.Legend = append(curves, curve), append(sheet.Legend, s.name)
	}
	sheet.Panels = []figure.Panel{figure.Polar("", curves)}
	return sheet
}

// heatMaps has a row for each trial. Along it run the maps if there are few of them, and otherwise time.
func (r *Report) heatMaps(samples []sample) figure.Sheet {
	type cut struct {
		title  string
		shape  areas.Shape
		values []float32
	}
	sheet, rows := figure.Sheet{Scale: figure.NewScale(samples[0].Name)}, [][]cut{}
	for _, s := range samples {
		var row []cut
		last := s.Frames[len(s.Frames)-1]
		size := last.Shape.Rows * last.Shape.Columns
		if size == 0 || len(last.Values) == 0 {
			continue
		}
		if maps := last.Shape.Maps; 1 < maps && maps <= mostColumns {
			for m := range maps {
				row = append(row, cut{fmt.Sprintf("%.12s, map %d", s.name, m), last.Shape, last.Values[m*size:][:size]})
			}
		} else {
			strongest := max(0, slices.Index(last.Values, slices.Max(last.Values))) / size
			for _, f := range some(r, s.Frames, mostColumns, "moments of "+s.Name) {
				if f.Shape == last.Shape {
					row = append(row, cut{fmt.Sprintf("%.12s, %s", s.name, ms(f.At)), f.Shape, f.Values[strongest*size:][:size]})
				}
			}
		}
		for _, c := range row {
			sheet.Scale.Cover(c.values)
		}
		rows, sheet.Columns = append(rows, row), max(sheet.Columns, len(row))
	}
	for _, row := range rows {
		for _, c := range row {
			w, h := c.shape.Columns, c.shape.Rows
			sheet.Panels = append(sheet.Panels, figure.Tile(c.title, w, h, figure.Image(w, h, func(x, y int) color.RGBA { return sheet.Scale.Colour(float64(c.values[y*w+x])) })))
		}
		sheet.Panels = append(sheet.Panels, make([]figure.Panel, sheet.Columns-len(row))...)
	}
	if sheet.Columns == 1 {
		sheet.Columns = 3
	}
	return sheet
}

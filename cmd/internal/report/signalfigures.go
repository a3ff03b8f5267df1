package report

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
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
	times = slices.Compact(times)
	if len(times) > mostColumns {
		times = append(times[:2:2], some(r, times[2:], mostColumns-2, "later waves")...)
	}
	earlier := color.RGBA{0xbb, 0xbb, 0xbb, 0xff}
	sheet := figure.Sheet{Columns: len(times), Keys: []figure.Key{
		{Label: "fires in this wave", Fill: figure.Colour(0)}, {Label: "moved into it by feedback", Fill: figure.Colour(1)}, {Label: "fired earlier", Fill: earlier},
	}}
	for _, s := range samples {
		shape := s.Frames[0].Shape
		for _, at := range times {
			cells := slices.Repeat([]color.RGBA{{0xff, 0xff, 0xff, 0xff}}, shape.Rows*shape.Columns)
			for _, f := range s.Frames {
				for k := 0; k < len(f.Neurons) && f.At <= at; k++ {
					colour := earlier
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
		raster.X.Min = 0
		raster.Y.Min = 0
		raster.Y.Max = max(raster.Y.Max, 1)
		figure.Counted(&raster.Y)
		rates.Y.Min = 0
		sheet.Panels = append(sheet.Panels, raster, rates)
	}
	return sheet
}

func grey(v float32) color.RGBA {
	level := uint8(255 * min(max(v, 0), 1))
	return color.RGBA{level, level, level, 0xff}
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
		rows = append(rows, row)
		sheet.Columns = max(sheet.Columns, len(row))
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

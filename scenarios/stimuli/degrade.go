package stimuli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// Degradations spoil a picture at the size at which it is seen, in the order of the fields. Each has a random
// stream of its own, so that changing one leaves the draws of the others alone.
type Degradations struct {
	Scale     *param.Spread[float64]      `key:"scale" varies:"true" min:"0.01" max:"100" doc:"Magnify about the centre by this factor, with black fill."`
	Rotation  *param.Spread[engine.Angle] `key:"rotation" varies:"true" min:"-360deg" max:"360deg" doc:"Turn clockwise about the centre, with black fill."`
	Shift     int                         `key:"shift" varies:"true" default:"0" min:"0" max:"10000" doc:"Move by up to this many pixels on each axis, uniformly, with black fill."`
	Clutter   int                         `key:"clutter" varies:"true" default:"0" min:"0" max:"10000" doc:"Scatter this many strokes of random grey over the picture."`
	Blur      float64                     `key:"blur" varies:"true" default:"0" min:"0" max:"100" doc:"The σ of a Gaussian blur, in pixels."`
	Contrast  float64                     `key:"contrast" varies:"true" default:"1" min:"0" max:"100" doc:"Multiply differences from the picture's mean grey by this."`
	Occlusion float64                     `key:"occlusion" varies:"true" default:"0" min:"0" max:"1" doc:"Hide this share of the area behind one mid-grey square, placed at random."`
	Noise     float64                     `key:"noise" varies:"true" default:"0" min:"0" max:"10" doc:"The σ of Gaussian noise on each pixel, where white is 1."`
}

// Neutral reports whether every key is at its default. Such a set takes no random stream, so a new key changes no draw.
func (d Degradations) Neutral() bool { return d == neutralDegradations }

var neutralDegradations = defaultsOf[Degradations]()

// defaultsOf reads the tags of a struct whose defaults are plain values.
func defaultsOf[T any]() (defaults T) {
	for _, f := range param.Fields(reflect.TypeFor[T]()) {
		var err error
		field := reflect.ValueOf(&defaults).Elem().FieldByIndex(f.Index).Addr().Interface()
		switch value, hasNotation := field.(param.Value); {
		case f.Default == "":
		case hasNotation:
			err = value.UnmarshalText([]byte(f.Default))
		default:
			_, err = fmt.Sscan(f.Default, field)
		}
		if err != nil {
			panic(fmt.Sprintf("stimuli: the default of %s is not a plain value: %v", f.Key, err))
		}
	}
	return defaults
}

// pose is the change of a picture's geometry in one trial.
type pose struct {
	scale       float64
	turn        engine.Angle
	right, down int
}

func (d *Degradations) drawPose(seed engine.Seed) pose {
	p := pose{scale: 1}
	if d.Scale != nil {
		p.scale = d.Scale.Draw(seed.For("scale").Rand())
	}
	if d.Rotation != nil {
		p.turn = d.Rotation.Draw(seed.For("rotation").Rand())
	}
	random := seed.For("shift").Rand()
	p.right = random.IntN(2*d.Shift+1) - d.Shift
	p.down = random.IntN(2*d.Shift+1) - d.Shift
	return p
}

// drawOccluder places the square, from 0 to 1 of the room that it has on each axis.
func drawOccluder(seed engine.Seed) (x, y float64) {
	random := seed.For("occlusion").Rand()
	x = random.Float64()
	return x, random.Float64()
}

// apply spoils each of a movie's frames alike, except for the noise. Strokes, the occluder and the noise are grey.
func (d *Degradations) apply(p areas.ColourPicture, seed engine.Seed, frame int) {
	d.applyToPlane(p.Grey, true, seed)
	for _, plane := range opponentsOf(p) {
		d.applyToPlane(plane, false, seed)
	}
	if d.Noise > 0 {
		noise := seed.For("noise")
		if frame > 0 {
			noise = noise.Nth(frame)
		}
		neurons.AddNoise(p.Grey.Pixels, float32(d.Noise), noise)
	}
}

func (d *Degradations) applyToPlane(p areas.Picture, isGrey bool, seed engine.Seed) {
	ink := float32(0) // How much of a grey shows in this plane.
	if isGrey {
		ink = 1
	}
	if d.Scale != nil || d.Rotation != nil || d.Shift > 0 {
		pose := d.drawPose(seed)
		warp(p, pose.scale, pose.turn, pose.right, pose.down)
	}
	if d.Clutter > 0 {
		scatterStrokes(p, d.Clutter, ink, seed.For("clutter").Rand())
	}
	if d.Blur > 0 {
		copy(p.Pixels, p.Blur(d.Blur).Pixels)
	}
	if d.Contrast != 1 && isGrey {
		scaleContrast(p, float32(d.Contrast))
	} else if d.Contrast != 1 {
		scaleColour(p, float32(d.Contrast))
	}
	if d.Occlusion > 0 {
		occlude(p, d.Occlusion, ink/2, seed)
	}
}

// warp magnifies and turns the picture about its centre and then shifts it, sampling bilinearly.
func warp(p areas.Picture, scale float64, turn engine.Angle, right, down int) {
	before := areas.Picture{Width: p.Width, Height: p.Height, Pixels: slices.Clone(p.Pixels)}
	if scale < 0.9 {
		before = p.Blur(0.5 * math.Sqrt(1/(scale*scale)-1)) // Shrinking must not alias.
	}
	sin, cos := math.Sincos(turn.Radians())
	centreX, centreY := float64(float64(p.Width-1)/2), float64(float64(p.Height-1)/2)
	for row := range p.Height {
		pixels, dy := p.Pixels[row*p.Width:][:p.Width], float64(row-down)-centreY
		for column := range pixels {
			dx := float64(column-right) - centreX
			pixels[column] = interpolate(&before, centreX+(float64(cos*dx)+float64(sin*dy))/scale, centreY+(float64(cos*dy)-float64(sin*dx))/scale)
		}
	}
}

// interpolate takes the picture to be black outside.
func interpolate(p *areas.Picture, atX, atY float64) float32 {
	left, top := math.Floor(atX), math.Floor(atY)
	x, y := int(left), int(top)
	var corners [4]float64
	if x >= 0 && y >= 0 && x+1 < p.Width && y+1 < p.Height {
		i := y*p.Width + x
		corners = [4]float64{float64(p.Pixels[i]), float64(p.Pixels[i+1]), float64(p.Pixels[i+p.Width]), float64(p.Pixels[i+p.Width+1])}
	} else {
		for k := range corners {
			if x, y := x+k%2, y+k/2; x >= 0 && y >= 0 && x < p.Width && y < p.Height {
				corners[k] = float64(p.Pixels[y*p.Width+x])
			}
		}
	}
	u, v := atX-left, atY-top
	return float32(float64((1-v)*(float64((1-u)*corners[0])+float64(u*corners[1]))) + float64(v*(float64((1-u)*corners[2])+float64(u*corners[3]))))
}

// scatterStrokes paints round-ended strokes, a fifth of the picture long and a twenty-fifth wide.
func scatterStrokes(p areas.Picture, count int, ink float32, random *rand.Rand) {
	side := math.Sqrt(float64(len(p.Pixels)))
	halfLength, radius := side/10, side/50
	reach := int(halfLength+radius) + 2
	for range count {
		centreX, centreY, grey := random.IntN(p.Width), random.IntN(p.Height), float32(ink*random.Float32())
		sin, cos := math.Sincos(math.Pi * random.Float64())
		for y := max(0, centreY-reach); y < min(p.Height, centreY+reach); y++ {
			for x := max(0, centreX-reach); x < min(p.Width, centreX+reach); x++ {
				dx, dy := float64(x-centreX), float64(y-centreY)
				along, across := max(0, math.Abs(float64(cos*dx)+float64(sin*dy))-halfLength), float64(cos*dy)-float64(sin*dx)
				if cover := radius + 0.5 - math.Sqrt(float64(along*along)+float64(across*across)); cover > 0 {
					pixel := &p.Pixels[y*p.Width+x]
					*pixel += float32(float32(min(cover, 1)) * (grey - *pixel))
				}
			}
		}
	}
}

func scaleContrast(p areas.Picture, factor float32) {
	var sum float64
	for _, v := range p.Pixels {
		sum += float64(v)
	}
	mean := float32(sum / float64(len(p.Pixels)))
	for i, v := range p.Pixels {
		p.Pixels[i] = min(max(mean+float32(factor*(v-mean)), 0), 1)
	}
}

func scaleColour(p areas.Picture, factor float32) {
	for i, v := range p.Pixels {
		p.Pixels[i] = min(max(factor*v, -1), 1)
	}
}

// occlude covers a square, or a rectangle of the picture's own proportions if that is not square.
func occlude(p areas.Picture, share float64, value float32, seed engine.Seed) {
	width, height := int(math.Round(float64(p.Width)*math.Sqrt(share))), int(math.Round(float64(p.Height)*math.Sqrt(share)))
	across, down := drawOccluder(seed)
	left, top := int(across*float64(p.Width-width+1)), int(down*float64(p.Height-height+1))
	for y := top; y < top+height; y++ {
		for x := left; x < left+width; x++ {
			p.Pixels[y*p.Width+x] = value
		}
	}
}

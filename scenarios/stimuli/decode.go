package stimuli

import (
	"errors"
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
	"github.com/ventral-sim/ventral/scenarios/internal/picture"
)

// decodingBytes is the most that a pixel takes while it is decoded, as in a progressive JPEG that is then turned.
const decodingBytes = 24

func decodeStill(data []byte, colour bool) (areas.ColourPicture, error) {
	file, err := picture.OpenStill(data)
	if err != nil {
		return areas.ColourPicture{}, err
	}
	return decodeFrame(file, 0, colour)
}

func decodeFrame(file *picture.File, i int, colour bool) (p areas.ColourPicture, err error) {
	pixels, err := file.Pixels(i)
	if err != nil {
		return p, err
	}
	release, err := machine.Reserve(int64(pixels) * decodingBytes)
	if err != nil {
		return p, err
	}
	defer release()
	decoded, err := file.Frame(i)
	switch {
	case err != nil:
		return p, err
	case colour:
		return decoded.Colour(), nil
	}
	return areas.ColourPicture{Grey: decoded.Grey()}, nil
}

// explainPicture gives an error of decoding its file and its cure.
func explainPicture(path string, err error) error {
	cure := "save it again as PNG, or remove it"
	switch {
	case err == nil:
		return nil
	case errors.As(err, new(*picture.SeveralFramesError)):
		cure = "save the frame that you mean as a picture of its own, or give the set a rate, as in movie: 30Hz"
	case errors.As(err, new(*picture.SizeError)), errors.As(err, new(*machine.ShortageError)):
		cure = "save it at another size, or remove it"
	}
	return fmt.Errorf("cannot read the picture %s: %w; %s", path, err, cure)
}

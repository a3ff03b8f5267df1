package kernel

// Quantise clips src to 0…1 and rounds it to multiples of 1/steps.
func Quantise(dst, src []float32, steps float32) {
	dst = dst[:len(src)]
	if whole := len(src) / 8; vector && whole > 0 {
		quantiseVector(&dst[0], &src[0], whole, steps)
		dst, src = dst[8*whole:], src[8*whole:]
	}
	for i, v := range src {
		dst[i] = float32(round(v, steps)) / steps
	}
}

// Fix clips src to 0…1 and rounds it to fixed point, in which one is scale.
func Fix(dst []int16, src []float32, scale float32) {
	dst = dst[:len(src)]
	if whole := len(src) / 8; vector && whole > 0 {
		fixVector(&dst[0], &src[0], whole, scale)
		dst, src = dst[8*whole:], src[8*whole:]
	}
	for i, v := range src {
		dst[i] = int16(round(v, scale))
	}
}

func round(v, scale float32) int32 {
	if v > 0 {
		return int32(float32(min(v, 1)*scale) + 0.5) // The conversion forbids a fused multiply-add.
	}
	return 0
}

// Expand turns bytes into numbers from 0 to 1.
func Expand(dst []float32, src []uint8) {
	const step = 1.0 / 255
	dst = dst[:len(src)]
	if whole := len(src) / 8; vector && whole > 0 {
		expandVector(&dst[0], &src[0], whole, step)
		dst, src = dst[8*whole:], src[8*whole:]
	}
	for i, level := range src {
		dst[i] = float32(level) * step
	}
}

package kernel

// Quantiles is the size of the table that AddNoise draws from. The assembly knows it.
const Quantiles = 1 << 11

// AddNoise adds sigma × two entries of table to each pixel, and clips to 0…1. The entries are picked by a keyed
// hash of the pixel's number.
func AddNoise(pixels []float32, table *[Quantiles]float32, sigma float32, key0, key1 uint32) {
	first := 0
	if whole := len(pixels) / 8; vector && whole > 0 {
		lanes := [8]uint32{0, 1, 2, 3, 4, 5, 6, 7}
		addNoiseVector(&pixels[0], &table[0], &lanes[0], whole, sigma, key0, key1)
		first = 8 * whole
	}
	addNoisePlain(pixels, first, table, sigma, key0, key1)
}

func addNoisePlain(pixels []float32, first int, table *[Quantiles]float32, sigma float32, key0, key1 uint32) {
	for i := first; i < len(pixels); i++ {
		h := uint32(i) + key0
		h = (h^h>>16)*0x7feb352d ^ key1
		h = (h ^ h>>15) * 0x846ca68b
		h = (h ^ h>>16) * 0x7feb352d
		h ^= h >> 15
		pixels[i] = min(max(pixels[i]+float32(sigma*(table[h%Quantiles]+table[h>>21])), 0), 1)
	}
}

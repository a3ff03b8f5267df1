package kernel

import (
	"math"
	"unsafe"
)

// Products are rounded by a conversion, here and in window.go, so that no processor fuses them with a sum.

// Weighted is one term of a filter. The assembly knows its layout.
type Weighted struct {
	Offset uint32
	Weight float32
}

// Filter sets dst[i] to Σ Weight × src[i+Offset], over one term or more. Both slices need Slack spare capacity.
func Filter(dst, src []float32, terms []Weighted) {
	if !vector || len(dst) == 0 {
		filterPlain(dst, src, terms)
		return
	}
	n, reach := blocks(len(dst), 64), uint32(0)
	for _, term := range terms {
		reach = max(reach, term.Offset)
	}
	filterVector(&dst[:64*n][0], &src[:64*n+int(reach)][0], n, (*byte)(unsafe.Pointer(&terms[0])), len(terms))
}

// filterPlain takes four sums at a time through all the terms.
func filterPlain(dst, src []float32, terms []Weighted) {
	i := 0
	for ; i+4 <= len(dst); i += 4 {
		var a, b, c, d float32
		for _, term := range terms {
			v := (*[4]float32)(src[i+int(term.Offset):])
			a += float32(term.Weight * v[0])
			b += float32(term.Weight * v[1])
			c += float32(term.Weight * v[2])
			d += float32(term.Weight * v[3])
		}
		*(*[4]float32)(dst[i:]) = [4]float32{a, b, c, d}
	}
	for ; i < len(dst); i++ {
		dst[i] = 0
		for _, term := range terms {
			dst[i] += float32(term.Weight * src[i+int(term.Offset)])
		}
	}
}

// Blend sets dst[i] to keep × dst[i] + add × src[i].
func Blend(dst, src []float32, keep, add float32) {
	src = src[:len(dst)]
	done := 0
	if whole := len(dst) / 8; vector && whole > 0 {
		blendVector(&dst[0], &src[0], whole, keep, add)
		done = 8 * whole
	}
	blendPlain(dst[done:], src[done:], keep, add)
}

func blendPlain(dst, src []float32, keep, add float32) {
	for i, v := range src {
		dst[i] = float32(keep*dst[i]) + float32(add*v)
	}
}

// Saturate divides each vector (x[i], y[i]) by √(x² + y² + soft).
func Saturate(x, y []float32, soft float32) {
	y = y[:len(x)]
	done := 0
	if whole := len(x) / 8; vector && whole > 0 {
		saturateVector(&x[0], &y[0], whole, soft)
		done = 8 * whole
	}
	saturatePlain(x[done:], y[done:], soft)
}

func saturatePlain(x, y []float32, soft float32) {
	for i := range x {
		length := float32(math.Sqrt(float64(float32(x[i]*x[i]) + float32(y[i]*y[i]) + soft)))
		x[i] /= length
		y[i] /= length
	}
}

// Dot is Σ a[i] × b[i], added up in 32 running sums.
func Dot(a, b []float32) (total float64) {
	b = b[:len(a)]
	var sums [32]float32
	done := 0
	if whole := len(a) / len(sums); vector && whole > 0 {
		dotVector(&sums[0], &a[0], &b[0], whole)
		done = len(sums) * whole
	}
	dotPlain(&sums, a[done:], b[done:])
	for _, sum := range sums {
		total += float64(sum)
	}
	return total
}

func dotPlain(sums *[32]float32, a, b []float32) {
	for i, v := range a {
		sums[i%len(sums)] += float32(v * b[i])
	}
}

// Package order gives order statistics, which a few wild values do not sway. Each is one of the
// values and never a mean of two, so it is the same to the bit on every machine.
package order

import "slices"

// Statistics are one or more values, in rising order.
type Statistics []float64

// Of leaves the values as they are.
func Of(values []float64) Statistics {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted
}

// Median returns the middle value, or the upper of the middle two.
func (s Statistics) Median() float64 { return s[len(s)/2] }

// Quantile returns the value nearest to a share of the way from the first to the last.
func (s Statistics) Quantile(share float64) float64 { return s[int(share*float64(len(s)-1)+0.5)] }

// Trimmed returns the ends of what is left when one value in so many is taken off each side.
func (s Statistics) Trimmed(oneIn int) (low, high float64) {
	cut := len(s) / oneIn
	return s[cut], s[len(s)-1-cut]
}

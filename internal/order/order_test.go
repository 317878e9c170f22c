package order

import (
	"slices"
	"testing"
)

func TestStatisticsAreAmongTheValues(t *testing.T) {
	values := []float64{1e9, 3, -1e9, 1, 4, 2}
	s := Of(values)
	low, high := s.Trimmed(5)
	got, want := []float64{s.Median(), s.Quantile(0), s.Quantile(0.5), s.Quantile(1), low, high}, []float64{3, -1e9, 3, 1e9, 1, 4}
	if !slices.Equal(got, want) || values[0] != 1e9 {
		t.Errorf("got %v, want %v, and the values are now %v", got, want, values)
	}
}

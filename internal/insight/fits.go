package insight

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// Up to refitUpTo designs, a process is validated by fitting it afresh to each of several folds. Its own
	// leave-one-out errors flatter it there, since its many hyperparameters have seen every design.
	refitUpTo, processFolds = 120, 5
	// An expansion is always fitted afresh, and is quick enough for more folds.
	expansionFolds = 10
	// doubtPlaces is at how many places of the box a model's doubt is taken.
	doubtPlaces = 128
)

// validated is a model with two measures of its mean square error over the box.
type validated struct {
	predictor
	leftOut []float64 // each design's value, as predicted from the others
	miss    float64   // from those, with each design counted by its territory, so that no crowd decides
	doubt   float64   // from the model itself, which also covers where there are no designs
}

// bestFit returns the process, unless the expansion is clearly better. It returns nil if neither could be fitted.
func (b *box) bestFit() *validated {
	const clearly = 0.5 // of the process's errors
	territories, _ := b.territories(b.data.Places)
	process, expansion := b.weigh(b.process(), territories), b.weigh(b.expansion(), territories)
	if process == nil || expansion == nil {
		return cmp.Or(process, expansion)
	}
	if expansion.miss+expansion.doubt < clearly*(process.miss+process.doubt) && !b.isThin {
		return expansion
	}
	return process
}

// weigh works out a model's miss. It returns nil for a model without a finite one.
func (b *box) weigh(v *validated, territories []float64) *validated {
	if v == nil {
		return nil
	}
	for i, value := range b.data.Values {
		v.leftOut[i] = b.held(v.leftOut[i])
		miss := v.leftOut[i] - value
		v.miss += territories[i] * miss * miss
	}
	if solve.NotFinite(v.miss) {
		return nil
	}
	return v
}

func (b *box) process() *validated {
	process := fit(b.data)
	if process == nil {
		return nil
	}
	v := &validated{predictor: process, leftOut: process.LeftOut()}
	if len(b.data.Values) <= refitUpTo {
		v.leftOut, _ = crossValidate(b.data, processFolds, func(d model.Data) predictor {
			if other := fit(d); other != nil {
				return other
			}
			return level(stat.Mean(d.Values, nil))
		})
	}
	for _, place := range b.base[:doubtPlaces] {
		v.doubt += math.Pow(min(b.high-b.low, process.Belief(place).Doubt()), 2) / doubtPlaces
	}
	return v
}

// expansion takes its doubt from how far the folds' expansions stray from it.
func (b *box) expansion() *validated {
	leftOut, others := crossValidate(b.data, expansionFolds, func(d model.Data) predictor { return model.FitExpansion(d) })
	v := &validated{predictor: model.FitExpansion(b.data), leftOut: leftOut}
	for _, place := range b.base[:doubtPlaces] {
		value := b.held(v.Value(place))
		for _, other := range others {
			v.doubt += math.Pow(b.held(other.Value(place))-value, 2) / (doubtPlaces * expansionFolds)
		}
	}
	return v
}

// level predicts the same value everywhere.
type level float64

func (l level) Value([]float64) float64 { return float64(l) }

// crossValidate predicts each value by a model of the other folds, and also returns those models.
func crossValidate(d model.Data, folds int, fit func(model.Data) predictor) (predicted []float64, models []predictor) {
	for fold := range folds {
		rest := model.Data{Origins: d.Origins}
		for i, value := range d.Values {
			if i%folds != fold {
				rest.Places, rest.Values = append(rest.Places, d.Places[i]), append(rest.Values, value)
			}
		}
		if isConstant(rest.Values) {
			models = append(models, level(rest.Values[0]))
		} else {
			models = append(models, fit(rest))
		}
	}
	for i, place := range d.Places {
		predicted = append(predicted, models[i%folds].Value(place))
	}
	return predicted, models
}

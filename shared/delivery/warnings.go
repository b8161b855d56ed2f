package delivery

import "github.com/ratecard/ratecard/shared/fault"

// Warnings lists what the rules allow, but their author is unlikely to mean.
func (p *Pricer) Warnings() []fault.Field {
	check := fault.NewCheck()
	for _, id := range p.Areas() {
		area := p.areas[id]
		for _, t := range append([]terms{area.terms}, area.variants...) {
			t.warnOfCaps(check)
			if t.chargePeak && len(t.peak.Hours) == 0 {
				check.At(area.at...).Failf("has charge_peak, which never applies: it has no peak hours")
			}
			if t.ceiling.isSet() && t.ceiling.value.Less(t.baseFee.value) {
				check.At(t.ceiling.at.Path()...).Failf("is below the base fee of %s at %s, so distance and surge never count", t.baseFee.value, t.baseFee.rule)
			}
		}
	}
	return append(check.Found(), p.formulas.Warnings...)
}

// warnOfCaps takes a cap with a higher cap_limit beside it to be meant.
func (t terms) warnOfCaps(check fault.Check) {
	if !t.cap.isSet() {
		return
	}
	switch at := check.At(t.cap.at.Path()...); {
	case t.capLimit.value.Less(t.cap.value):
		at.Failf("never applies: %s is lower, at %s", t.capLimit.rule, t.capLimit.value)
	case t.cap.value.Less(t.capLimit.value) && (!t.capLimit.isSet() || t.capLimit.rule != t.cap.rule+"_limit"):
		at.Failf("holds only until a cap is learned, which may be as high as %s; set cap_limit beside it to say how high", t.capLimit.value)
	}
}

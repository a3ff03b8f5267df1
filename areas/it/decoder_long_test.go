//go:build long

package it_test

import "testing"

func TestLongEveryRateOfFigure9IsTheReferences(t *testing.T) {
	if n := checkRates(t, 2000); n != 192 {
		t.Errorf("checked %d rates", n)
	}
}

func TestLongCommitmentTakesTheReferencesTime(t *testing.T) { checkReactionTimes(t, 16) }

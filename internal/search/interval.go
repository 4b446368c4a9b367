package search

import "math"

// Interval returns Wilson's 95% interval for the chance of success, from 0 to 1.
func Interval(successes, runs int) (low, high float64) {
	if runs == 0 {
		return 0, 1
	}
	const z = 1.959964 // 95% of a normal distribution lies within so many standard deviations
	k, n := float64(successes), float64(runs)
	centre := (k + z*z/2) / (n + z*z)
	radius := z * math.Sqrt(k*(n-k)/n+z*z/4) / (n + z*z)
	return max(0, centre-radius), min(1, centre+radius)
}

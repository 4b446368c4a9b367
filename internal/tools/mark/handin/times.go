package handin

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// readTimes returns the time stamps of a sheet in days, or 0 for each that it cannot read. A date such as 3/4/2026
// could have its day or its month first: the reading that suits most stamps wins, and then the one that keeps them closest.
func readTimes(stamps []string) []float64 {
	var best []float64
	mostRead, leastSpan := -1, 0.0
	for _, dayFirst := range []bool{false, true} {
		var days []float64
		read, first, last := 0, math.Inf(1), 0.0
		for _, stamp := range stamps {
			day := readTime(stamp, dayFirst)
			days = append(days, day)
			if day != 0 {
				read++
				first = min(first, day)
				last = max(last, day)
			}
		}
		if read > mostRead || read == mostRead && last-first < leastSpan {
			best = days
			mostRead = read
			leastSpan = last - first
		}
	}
	return best
}

func isTime(cell string) bool {
	return strings.ContainsAny(cell, "/-:") && (readTime(cell, false) != 0 || readTime(cell, true) != 0)
}

// namedMonth returns the month that a stamp names in English, counted from 1, or 0.
func namedMonth(stamp string) int {
	for _, word := range wordsOf(stamp) {
		for month := time.January; month <= time.December; month++ {
			if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), word) {
				return int(month)
			}
		}
	}
	return 0
}

// readTime returns the days since 30 December 1899, as Excel counts them, or 0.
func readTime(stamp string, dayFirst bool) float64 {
	inDays := func(t time.Time) float64 { return 25569 + float64(t.Unix())/86400 }
	stamp = strings.ToUpper(tidy(stamp))
	if days, err := strconv.ParseFloat(stamp, 64); err == nil && days > 0 && days < 1e12 {
		return days
	}
	if t, err := time.Parse(time.RFC3339, stamp); err == nil {
		return inDays(t)
	}
	stamp, _, _ = strings.Cut(stamp, "GMT") // all the stamps of a sheet are in one zone
	fields := strings.FieldsFunc(stamp, func(r rune) bool { return !unicode.IsDigit(r) })
	if month := namedMonth(stamp); month > 0 && len(fields) > 0 && len(fields[0]) < 4 { // 14 March 2026, or Mar 14, 2026
		fields = slices.Insert(fields, 1, strconv.Itoa(month))
		dayFirst = true
	}
	if len(fields) < 3 {
		return 0
	}
	var n [6]int
	for i := range min(len(fields), len(n)) {
		n[i], _ = strconv.Atoi(fields[i])
	}
	year, month, day, hour := n[2], n[0], n[1], n[3]
	if len(fields[0]) == 4 {
		year, month, day = n[0], n[1], n[2]
	} else if dayFirst {
		month, day = day, month
	}
	if year < 100 {
		year += 2000
	}
	if strings.Contains(stamp, " PM") {
		hour = hour%12 + 12
	} else if strings.Contains(stamp, " AM") {
		hour %= 12
	}
	if year < 2000 || year > 2999 || month < 1 || month > 12 || day < 1 || day > 31 || hour > 24 {
		return 0
	}
	return inDays(time.Date(year, time.Month(month), day, hour, n[4], n[5], 0, time.UTC))
}

//go:build !windows

package report

import "os"

// enableColour has nothing to do where every terminal reads escape sequences.
func enableColour(*os.File) bool { return true }

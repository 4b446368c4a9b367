//go:build !windows

package report

import "os"

// enableVirtualTerminal has nothing to do where every terminal reads escape sequences.
func enableVirtualTerminal(*os.File) bool { return true }

//go:build !noasm

package lanes

import "golang.org/x/sys/cpu"

// Kernels returns the names of the kernels that this CPU can run, the fastest first.
func Kernels() []string {
	var names []string
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI1 {
		if x.HasAVX512F && x.HasAVX512BW {
			names = append(names, "avx512")
		}
		names = append(names, "avx2")
	}
	return names
}

func kernelNamed(name string) kernel {
	if name == "avx512" {
		return kernel{64, avx512Load, avx512Run}
	}
	return kernel{32, avx2Load, avx2Run}
}

//go:noescape
func avx512Load(s *state)

//go:noescape
func avx512Run(s *state)

//go:noescape
func avx2Load(s *state)

//go:noescape
func avx2Run(s *state)

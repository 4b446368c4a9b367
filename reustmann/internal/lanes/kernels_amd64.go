//go:build !noasm

package lanes

import "golang.org/x/sys/cpu"

// Kernels returns the names of the instruction sets that this CPU can run, the fastest first.
func Kernels() []string {
	var names []string
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI1 && x.HasBMI2 {
		if x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL {
			names = append(names, "avx512")
		}
		names = append(names, "avx2")
	}
	return names
}

// kernelsNamed returns the kernels for one instruction set. Those with lanes of one size are in order of their lanes.
func kernelsNamed(name string) (narrow, wide singleKernel, lockStep []lockStepKernel) {
	if name == "avx512" {
		narrow = singleKernel{avx512Single8Load, avx512Single8Run, avx512Single8RunQueue}
		wide = singleKernel{avx512Single32Load, avx512Single32Run, avx512Single32RunQueue}
		return narrow, wide, []lockStepKernel{
			{shape{32, 1}, avx512Lanes32x8Load, avx512Lanes32x8Run, avx512Lanes32x8Extract, avx512Lanes32x8CopyRows},
			{shape{64, 1}, avx512Lanes64x8Load, avx512Lanes64x8Run, avx512Lanes64x8Extract, avx512Lanes64x8CopyRows},
			{shape{32, 2}, avx512Lanes32x16Load, avx512Lanes32x16Run, avx512Lanes32x16Extract, avx512Lanes32x16CopyRows},
			{shape{32, 4}, avx512Lanes32x32Load, avx512Lanes32x32Run, avx512Lanes32x32Extract, avx512Lanes32x32CopyRows},
		}
	}
	narrow = singleKernel{avx2Single8Load, avx2Single8Run, avx2Single8RunQueue}
	wide = singleKernel{avx2Single32Load, avx2Single32Run, avx2Single32RunQueue}
	return narrow, wide, []lockStepKernel{
		{shape{32, 1}, avx2Lanes32x8Load, avx2Lanes32x8Run, avx2Lanes32x8Extract, avx2Lanes32x8CopyRows},
		{shape{32, 2}, avx2Lanes32x16Load, avx2Lanes32x16Run, avx2Lanes32x16Extract, avx2Lanes32x16CopyRows},
		{shape{16, 4}, avx2Lanes16x32Load, avx2Lanes16x32Run, avx2Lanes16x32Extract, avx2Lanes16x32CopyRows},
	}
}

func avx512Single8Load(s *state)
func avx512Single8Run(s *state)
func avx512Single8RunQueue(s *state)
func avx512Single32Load(s *state)
func avx512Single32Run(s *state)
func avx512Single32RunQueue(s *state)

func avx512Lanes32x8Load(s *state)
func avx512Lanes32x8Run(s *state)
func avx512Lanes32x8Extract(s *state)
func avx512Lanes32x8CopyRows(s *state)

func avx512Lanes64x8Load(s *state)
func avx512Lanes64x8Run(s *state)
func avx512Lanes64x8Extract(s *state)
func avx512Lanes64x8CopyRows(s *state)

func avx512Lanes32x16Load(s *state)
func avx512Lanes32x16Run(s *state)
func avx512Lanes32x16Extract(s *state)
func avx512Lanes32x16CopyRows(s *state)

func avx512Lanes32x32Load(s *state)
func avx512Lanes32x32Run(s *state)
func avx512Lanes32x32Extract(s *state)
func avx512Lanes32x32CopyRows(s *state)

func avx2Single8Load(s *state)
func avx2Single8Run(s *state)
func avx2Single8RunQueue(s *state)
func avx2Single32Load(s *state)
func avx2Single32Run(s *state)
func avx2Single32RunQueue(s *state)

func avx2Lanes32x8Load(s *state)
func avx2Lanes32x8Run(s *state)
func avx2Lanes32x8Extract(s *state)
func avx2Lanes32x8CopyRows(s *state)

func avx2Lanes32x16Load(s *state)
func avx2Lanes32x16Run(s *state)
func avx2Lanes32x16Extract(s *state)
func avx2Lanes32x16CopyRows(s *state)

func avx2Lanes16x32Load(s *state)
func avx2Lanes16x32Run(s *state)
func avx2Lanes16x32Extract(s *state)
func avx2Lanes16x32CopyRows(s *state)

package judge

import (
	"sync"

	"github.com/tarpit/tarpit/internal/vm"
)

// A Runner judges one program on many cases. It restarts the processes of earlier cases, since
// setting up a large program or memory takes far longer than a short run. It is safe for concurrent use.
type Runner struct {
	program vm.Program
	idle    sync.Pool // of processes that are vm.Restartable
}

// NewRunner returns a Runner for p.
func NewRunner(p vm.Program) *Runner { return &Runner{program: p} }

// start returns a process at step 0: an idle one if there is any, or else a new one of p.
func (r *Runner) start(p vm.Program, setup vm.Setup) (vm.Process, error) {
	if process, ok := r.idle.Get().(vm.Process); ok {
		return process, process.(vm.Restartable).Restart(setup)
	}
	return p.Start(setup)
}

func (r *Runner) keep(process vm.Process) {
	if _, ok := process.(vm.Restartable); ok {
		r.idle.Put(process)
	}
}

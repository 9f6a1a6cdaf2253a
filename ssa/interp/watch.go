package interp

import "toyc/ssa"

type Escape uint8

const (
	EscapeReturn Escape = 1 << iota
	EscapeThrown
)

type history struct{}
type watcher struct{ outside *object }

func newWatcher(*machine) *watcher              { return &watcher{} }
func watched(_ *ssa.Value, run handler) handler { return run }
func (*watcher) sites() []Site                  { return nil }
func (*watcher) born(*object, *ssa.Value)       {}
func (*watcher) enter(*frame)                   {}
func (*watcher) leave(*frame, value, Escape)    {}
func (*watcher) counted(*ssa.Value, int64)      {}
func (*watcher) loaded(*object, ...value)       {}

package check

import "toyc/lang/ast"

// observers finds the catch blocks whose exception a called function may ask for,
// through `current_exception` or `rethrow`. Only those need to publish it.
type observers struct {
	functions map[*ast.Func]*observer
	// anyValue stands for the callee of every call of a function value.
	anyValue observer
	asking   []*observer
}

// observer is a catch block, or the part of a function that is outside its catch blocks.
type observer struct {
	catch   *ast.Catch
	callers []*observer
	asks    bool
}

func (o *observers) of(function *ast.Func) *observer {
	if o.functions[function] == nil {
		o.functions[function] = &observer{}
	}
	return o.functions[function]
}

func (o *observer) calls(callee *observer) {
	if n := len(callee.callers); n == 0 || callee.callers[n-1] != o {
		callee.callers = append(callee.callers, o)
	}
}

// ask records a question for the current exception, and reports whether a caller must answer it.
func (o *observers) ask(asker *observer) bool {
	if asker.catch == nil && !asker.asks {
		asker.asks, o.asking = true, append(o.asking, asker)
	}
	return asker.catch == nil
}

// solve passes each question on to the callers. It ends because an observer starts asking only once.
func (o *observers) solve() {
	for i := 0; i < len(o.asking); i++ {
		for _, caller := range o.asking[i].callers {
			if !o.ask(caller) {
				caller.catch.Observed = true
			}
		}
	}
}

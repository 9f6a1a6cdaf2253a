package main

import (
	"errors"
	"flag"
	"strconv"
)

// toolFlags are the flags that only the commands of this file have.
type toolFlags struct {
	line int
	run  bool
	args []string
}

func explainCommand() command {
	return command{
		name: "explain", summary: "say what became of each allocation, and why",
		operands: "prog.toy [more.toy]", takes: sources,
		flags:  []flagGroup{lineFlag, jsonFlag, pipelineFlags, inspectionFlags},
		action: func(c *call) error { return c.job.Explain(c.tools.line) },
	}
}

func statsCommand() command {
	return command{
		name: "stats", summary: "count the allocations after each pass",
		operands: "prog.toy [more.toy]", takes: sources,
		flags:  []flagGroup{measureFlags, jsonFlag, pipelineFlags, inspectionFlags},
		action: func(c *call) error { return c.job.Stats(c.tools.run, c.tools.args) },
	}
}

func reportCommand() command {
	return command{
		name: "report", summary: "write an HTML page of the allocations, the SSA and the LLVM IR",
		operands: "prog.toy [more.toy]", takes: sources,
		flags:  []flagGroup{outputFlag, pipelineFlags, inspectionFlags},
		action: func(c *call) error { return c.job.Report() },
	}
}

func jsonFlag(set *flag.FlagSet, c *call) {
	set.BoolVar(&c.job.JSON, "json", false, "print the result as JSON")
}

func lineFlag(set *flag.FlagSet, c *call) {
	set.Func("line", "show only the allocations on line `N`", func(value string) (err error) {
		if c.tools.line, err = strconv.Atoi(value); err != nil || c.tools.line < 1 {
			return errors.New("it must be a number from 1 on")
		}
		return nil
	})
}

func measureFlags(set *flag.FlagSet, c *call) {
	set.BoolVar(&c.tools.run, "run", false, "also interpret each stage, and count its heap objects")
	set.Func("arg", "with -run, give the program the argument `WORD`; may be repeated", func(word string) error {
		c.tools.args = append(c.tools.args, word)
		return nil
	})
}

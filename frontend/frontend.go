// Package frontend turns Toy source into SSA: it decodes, scans, parses, checks and lowers.
//
//	program, err := frontend.Compile(frontend.File{Name: "hi.toy", Data: []byte(`fn main() { print("hi") }`)})
//
// Any bytes give either a program that passes the SSA verifier or a
// *diag.Report, and the same bytes always give the same. A syntax error that
// hides the shape of the code gives up type checking, so that what is reported
// is real.
package frontend

import (
	"toyc/frontend/internal/check"
	"toyc/frontend/internal/lower"
	"toyc/frontend/internal/parse"
	"toyc/lang/ast"
	"toyc/lang/diag"
	"toyc/lang/source"
	"toyc/ssa"
)

// MaxSourceBytes is the most source that a program may have, in all its files together.
const MaxSourceBytes = 64 << 20

// maxErrors is how many errors a report holds.
const maxErrors = 1000

// File is a source file as it was saved, in any encoding that the language allows.
type File struct {
	Name string
	Data []byte
}

// Compile checks the program that the files make up, and lowers it to SSA.
// If the program is at fault, the error is a *diag.Report.
func Compile(files ...File) (*ssa.Program, error) {
	if fault, ok := refusal(files); ok {
		return nil, &diag.Report{Diagnostics: []diag.Diagnostic{fault}}
	}
	sources := Sources(files...)
	var trees []*ast.File
	var faults []diag.Diagnostic
	for _, file := range files {
		tree, found := parse.File(sources[file.Name], maxErrors+1)
		if faults = append(faults, found...); tree != nil {
			trees = append(trees, tree)
		}
	}
	if len(trees) == len(files) {
		checked, found := check.Files(trees, maxErrors+1)
		if faults = append(faults, found...); len(faults) == 0 {
			return lower.Program(checked), nil
		}
	}
	diag.Sort(faults)
	return nil, &diag.Report{Diagnostics: faults[:min(len(faults), maxErrors)], Sources: sources, Truncated: len(faults) > maxErrors}
}

// refusal says why the files are not even read.
func refusal(files []File) (fault diag.Diagnostic, refused bool) {
	size, seen := 0, map[string]bool{}
	for _, file := range files {
		pos := source.Pos{File: file.Name}
		if size += len(file.Data); size > MaxSourceBytes {
			return diag.Errorf(pos, "the source is too large: the limit is %d MiB for a program", MaxSourceBytes>>20), true
		}
		if seen[file.Name] {
			return diag.Errorf(pos, "the file is given twice"), true
		}
		seen[file.Name] = true
	}
	return fault, false
}

// Sources decodes the files, for quoting them in a diag.Report or showing them whole.
func Sources(files ...File) source.Set {
	sources := source.Set{}
	for _, file := range files {
		sources[file.Name] = source.Decode(file.Name, file.Data)
	}
	return sources
}

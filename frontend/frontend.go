// Package frontend turns Toy source into SSA.
package frontend

import (
	"errors"

	"toyc/lang/source"
	"toyc/ssa"
)

// MaxSourceBytes is the most source that a program may have, in all its files together.
const MaxSourceBytes = 64 << 20

// File is a source file as it was saved, in any encoding that the language allows.
type File struct {
	Name string
	Data []byte
}

// Compile checks the program that the files make up, and lowers it to SSA.
// If the program is at fault, the error is a *diag.Report.
func Compile(files ...File) (*ssa.Program, error) {
	return nil, errors.ErrUnsupported
}

// Sources decodes the files, for quoting them in a diag.Report or showing them whole.
func Sources(files ...File) source.Set {
	sources := source.Set{}
	for _, file := range files {
		sources[file.Name] = source.Decode(file.Name, file.Data)
	}
	return sources
}

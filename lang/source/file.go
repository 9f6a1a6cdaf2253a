package source

import (
	"bytes"
	"encoding/binary"
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"
)

// File is the decoded text of a source file. It is safe to share between goroutines.
type File struct {
	Name string
	// Text is UTF-8 without a byte-order mark, and every line end in it is LF.
	// What could not be decoded stays as invalid UTF-8, for the scanner to place.
	Text string
	// Encoding is what the byte-order mark announced: "UTF-8" (also without one), "UTF-16" or "UTF-32".
	Encoding string

	index sync.Once
	// starts holds some lines, startSpacing bytes apart or more, so that a file of empty lines stays small.
	starts []lineStart
}

// Set holds the files of a program by name.
type Set map[string]*File

type lineStart struct {
	line   int32
	offset int
}

const startSpacing = 256

// undecodable stands for broken UTF-16; it is never valid in UTF-8.
const undecodable = 0xFF

// Decode reads data as UTF-8, or as UTF-16 when a byte-order mark says so.
// UTF-32 is recognized, and has no text.
func Decode(name string, data []byte) *File {
	file := &File{Name: name, Encoding: "UTF-8"}
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		file.Encoding, data = "UTF-32", nil
	case bytes.HasPrefix(data, []byte("\xFF\xFE")):
		file.Encoding, data = "UTF-16", fromUTF16(data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\xFE\xFF")):
		file.Encoding, data = "UTF-16", fromUTF16(data[2:], binary.BigEndian)
	}
	text := strings.TrimPrefix(string(data), "\uFEFF")
	file.Text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return file
}

func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	text := make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		char := rune(order.Uint16(data))
		if utf16.IsSurrogate(char) && len(data) >= 4 {
			if pair := utf16.DecodeRune(char, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				char, data = pair, data[2:]
			}
		}
		if utf16.IsSurrogate(char) {
			text = append(text, undecodable)
		} else {
			text = utf8.AppendRune(text, char)
		}
	}
	if len(data) > 0 {
		text = append(text, undecodable)
	}
	return text
}

// Lines returns the lines without their ends; line n is at index n-1.
func (f *File) Lines() []string { return strings.Split(f.Text, "\n") }

// Line returns the line that holds pos, and whether the set has it.
func (s Set) Line(pos Pos) (string, bool) {
	file := s[pos.File]
	if file == nil || !pos.IsValid() {
		return "", false
	}
	file.index.Do(file.findStarts)
	start := file.starts[sort.Search(len(file.starts), func(i int) bool { return file.starts[i].line > pos.Line })-1]
	for line := range strings.SplitSeq(file.Text[start.offset:], "\n") {
		if start.line == pos.Line {
			return line, true
		}
		start.line++
	}
	return "", false
}

func (f *File) findStarts() {
	start := lineStart{line: 1}
	for {
		f.starts = append(f.starts, start)
		from := min(start.offset+startSpacing, len(f.Text))
		rest := strings.IndexByte(f.Text[from:], '\n')
		if rest < 0 {
			return
		}
		next := from + rest + 1
		start = lineStart{start.line + int32(strings.Count(f.Text[start.offset:next], "\n")), next}
	}
}

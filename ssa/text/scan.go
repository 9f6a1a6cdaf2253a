package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"toyc/lang/diag"
)

type tokenKind uint8

const (
	endOfLine tokenKind = iota
	word                // a keyword or a bare name
	quoted              // a string or a quoted name
	number              // also -inf
	valueName           // from its % on
	symbol
)

type token struct {
	kind tokenKind
	raw  string
	// text is a name or string without its %, quotes and #number.
	text string
	at   place
}

// place is a line, counted from 0, and a byte in it.
type place struct{ line, offset int }

// syntaxError ends parsing, as the value of a panic.
type syntaxError struct {
	at      place
	message string
}

// scanner reads the tokens of one line at a time.
type scanner struct {
	lines []string
	next  place
	token token
}

func (s *scanner) failAt(at place, format string, args ...any) {
	panic(syntaxError{at, fmt.Sprintf(format, args...)})
}

func (s *scanner) expected(what string) {
	found := "the end of the line"
	if s.token.kind != endOfLine {
		found = diag.Quote(s.token.raw)
	}
	s.failAt(s.token.at, "expected %s, found %s", what, found)
}

func (s *scanner) seek(to place) {
	s.next = to
	s.advance()
}

// advance returns the current token, and reads the next.
func (s *scanner) advance() token {
	passed, line := s.token, s.lines[s.next.line]
	rest := strings.TrimLeft(line[s.next.offset:], " \t")
	s.token = token{at: place{s.next.line, len(line) - len(rest)}}
	size := s.measure(rest)
	s.token.raw, s.next.offset = rest[:size], s.token.at.offset+size
	return passed
}

// measure sets the kind and text of the token that starts rest, and returns its size.
func (s *scanner) measure(rest string) int {
	switch {
	case rest == "" || strings.HasPrefix(rest, "//"):
		return 0
	case rest[0] == '%':
		size := s.measureName(rest[1:])
		s.token.kind = valueName
		return 1 + size
	case isDigit(rest[0]) || rest[0] == '-' && len(rest) > 1 && isNameByte(rest[1]):
		s.token.kind = number
		return measureNumber(rest)
	case rest[0] == '"' || isNameByte(rest[0]):
		return s.measureName(rest)
	case strings.HasPrefix(rest, "->"):
		s.token.kind = symbol
		return len("->")
	case strings.IndexByte("()[]{},:=?@|-'", rest[0]) >= 0:
		s.token.kind = symbol
		return 1
	}
	char, _ := utf8.DecodeRuneInString(rest)
	if char == utf8.RuneError || char == 0 {
		s.failAt(s.token.at, "these bytes are not UTF-8 text")
	}
	s.failAt(s.token.at, "unexpected character %#U", char)
	return 0
}

func measureNumber(rest string) int {
	size := 1
	for size < len(rest) && (isNameByte(rest[size]) || strings.IndexByte("+-", rest[size]) >= 0 && rest[size-1]|' ' == 'e') {
		size++
	}
	return size
}

func (s *scanner) measureName(rest string) (size int) {
	if strings.HasPrefix(rest, `"`) {
		literal, err := strconv.QuotedPrefix(rest)
		if err != nil {
			s.failAt(s.token.at, "this string is not closed, or has a bad escape")
		}
		if !utf8.ValidString(literal) {
			s.failAt(s.token.at, `this string is not UTF-8; write other bytes as \xHH`)
		}
		s.token.kind, size = quoted, len(literal)
		s.token.text, _ = strconv.Unquote(literal) // QuotedPrefix has checked it
	} else {
		for size < len(rest) && isNameByte(rest[size]) {
			size++
		}
		s.token.kind, s.token.text = word, rest[:size]
	}
	if size == 0 {
		s.failAt(s.token.at, "expected a name after `%%`; quote one that is not ASCII")
	}
	if size+1 < len(rest) && rest[size] == '#' && isDigit(rest[size+1]) {
		for size++; size < len(rest) && isDigit(rest[size]); {
			size++
		}
	}
	return size
}

// accept passes a keyword or symbol, if it comes next.
func (s *scanner) accept(raw string) bool {
	found := s.token.raw == raw
	if found {
		s.advance()
	}
	return found
}

func (s *scanner) expect(raw string) {
	if !s.accept(raw) {
		s.expected(diag.Quote(raw))
	}
}

func (s *scanner) expectEnd() {
	if s.token.kind != endOfLine {
		s.expected("the end of the line")
	}
}

func (s *scanner) name(what string) token {
	if s.token.kind != word && s.token.kind != quoted {
		s.expected(what)
	}
	return s.advance()
}

func (s *scanner) integer(bits int) int64 {
	n, err := strconv.ParseInt(s.token.raw, 10, bits)
	if err != nil {
		s.expected(fmt.Sprintf("an integer of at most %d bits", bits))
	}
	s.advance()
	return n
}

// list reads items, parted by commas, and then the closing symbol.
func (s *scanner) list(closing string, item func()) {
	for !s.accept(closing) {
		item()
		if !s.accept(",") && s.token.raw != closing {
			s.expected("`,` or " + diag.Quote(closing))
		}
	}
}

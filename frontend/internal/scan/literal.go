package scan

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"toyc/lang/token"
)

var (
	integerForm = regexp.MustCompile(`^(\d+(_\d+)*|0x[[:xdigit:]]+(_[[:xdigit:]]+)*|0b[01]+(_[01]+)*)$`)
	floatForm   = regexp.MustCompile(`^\d+(_\d+)*(\.\d+(_\d+)*)?([eE][-+]?\d+(_\d+)*)?$`)
	escapeForm  = regexp.MustCompile(`^\\(?:x([[:xdigit:]]{2})|u\{([[:xdigit:]]+)\})`)
)

// number reads all that looks like one number, and only then judges its form.
func (s *Scanner) number(tok *token.Token) {
	start := s.offset
	s.word()
	// After a dot, 1.0 is two parts of tuples.
	if !s.afterDot && !strings.HasPrefix(s.text[start:], "0x") {
		if s.peek(0) == '.' && isDigit(s.peek(1)) {
			s.offset++
			s.word()
		}
		if last := s.text[s.offset-1]; (last == 'e' || last == 'E') && (s.peek(0) == '+' || s.peek(0) == '-') {
			s.offset++
			s.word()
		}
	}
	text := s.text[start:s.offset]
	tok.Text = strings.ReplaceAll(text, "_", "")
	switch {
	case strings.TrimLeft(text, "0123456789") == "" || integerForm.MatchString(text):
		tok.Kind = token.Int
	case floatForm.MatchString(text):
		tok.Kind = token.Float
	case integerForm.MatchString(tok.Text) || floatForm.MatchString(tok.Text):
		tok.Kind, tok.Text = token.BadLiteral, "in a number, `_` stands only between digits"
	default:
		tok.Kind, tok.Text = token.BadLiteral, "malformed number; numbers look like 42, 0xFF, 0b101, 1.5 or 2e10"
	}
}

// string reads a string literal. A fault within it moves the token's position to that fault.
func (s *Scanner) string(tok *token.Token) {
	opening := tok.Pos
	tok.Kind = token.String
	var value []byte
	for s.offset++; s.peek(0) != '"'; {
		rest := s.text[s.offset:]
		if rest == "" || rest[0] == '\n' {
			tok.Kind, tok.Pos, tok.Text = token.Illegal, opening, unclosedString(value)
			return
		}
		char, size := utf8.DecodeRuneInString(rest)
		fault := ""
		switch {
		case char == '\\':
			value, size, fault = appendEscape(value, rest)
		case char == utf8.RuneError && size == 1 && tok.Kind == token.String:
			fault = s.encodingFault()
		default:
			value = append(value, rest[:size]...)
		}
		if fault != "" && tok.Kind == token.String {
			tok.Kind, tok.Pos, tok.Text = token.BadLiteral, s.pos(), fault
		}
		s.offset += size
	}
	s.offset++
	if tok.Kind == token.String {
		tok.Text = string(value)
	}
}

func unclosedString(value []byte) string {
	if strings.ContainsAny(string(value), "“”") {
		return "this string is not closed: it holds a curly quote, but only a straight `\"` ends it"
	}
	return "this string is not closed on its line"
}

// appendEscape decodes the escape with which text starts, and says how long it is or what is wrong with it.
func appendEscape(value []byte, text string) (longer []byte, size int, fault string) {
	const written, meant = `nrt0\"`, "\n\r\t\x00\\\""
	if len(text) > 1 {
		if i := strings.IndexByte(written, text[1]); i >= 0 {
			return append(value, meant[i]), 2, ""
		}
	}
	match := escapeForm.FindStringSubmatch(text)
	if match == nil {
		return value, 1, `malformed escape; a string can hold \n \r \t \0 \\ \" \xHH and \u{H…}`
	}
	code, err := strconv.ParseInt(match[1]+match[2], 16, 32)
	switch {
	case match[1] != "":
		return append(value, byte(code)), len(match[0]), ""
	case err != nil || !utf8.ValidRune(rune(code)):
		return value, len(match[0]), "this escape is not a Unicode scalar value"
	}
	return utf8.AppendRune(value, rune(code)), len(match[0]), ""
}

package parse

import (
	"toyc/lang/ast"
	"toyc/lang/diag"
	"toyc/lang/token"
)

// maxTypeParams bounds the lists that inference and substitution search.
const maxTypeParams = 255

func (p *parser) declaration() ast.Decl {
	var attributes []ast.Ident
	for p.at(token.Attribute) {
		attribute := p.advance()
		attributes = append(attributes, ast.Ident{Name: attribute.Text, Pos: attribute.Pos})
	}
	if len(attributes) > 0 && !p.at(token.Fn) {
		p.reject(attributes[0].Pos, "an attribute stands only before a function with a body", "")
	}
	var decl ast.Decl
	switch p.kind() {
	case token.Fn:
		function := p.header()
		function.Attributes, function.Body = attributes, p.block()
		decl = function
	case token.Extern:
		p.advance()
		decl = p.header()
	case token.Struct, token.Mutable:
		decl = p.structDecl()
	case token.Let, token.Var:
		decl = p.global()
	default:
		fault := p.mismatch("a declaration")
		if !p.at(token.Illegal) {
			fault.Suggestion = "a file holds `fn`, `struct`, `let`, `var` and `extern fn`; statements go inside a function"
		}
		p.fail(fault)
	}
	p.endStatement()
	return decl
}

func (p *parser) global() *ast.Let {
	let := p.let()
	if let.Pattern {
		let.Value = p.reject(let.Pos, "a global cannot be declared by a pattern", "declare the tuple, and read its parts as `t.0`, `t.1`")
	}
	for _, variable := range let.Variables {
		variable.Global = true
	}
	return let
}

// header parses a named function up to its body.
func (p *parser) header() *ast.Func {
	p.expect(token.Fn)
	function := &ast.Func{Ident: p.ident(), TypeParams: p.typeParams()}
	p.signature(function)
	return function
}

func (p *parser) signature(function *ast.Func) {
	function.Params, _ = list(p, token.LeftParen, token.RightParen, func() *ast.Variable {
		return &ast.Variable{Ident: p.ident(), Kind: ast.Parameter, Annotation: p.annotation()}
	})
	if p.accept(token.Arrow) {
		function.Result = p.typeExpr()
	}
}

func (p *parser) typeParams() []ast.Ident { return bracketedTypes(p, p.ident) }

// bracketedTypes parses type parameters or arguments, if there are any.
func bracketedTypes[Item any](p *parser, item func() Item) []Item {
	if !p.at(token.LeftBracket) {
		return nil
	}
	items, _ := list(p, token.LeftBracket, token.RightBracket, item)
	if len(items) == 0 {
		p.fail(diag.Errorf(p.previous.Pos, "expected a type between `[` and `]`"))
	}
	if len(items) > maxTypeParams {
		p.fail(diag.Errorf(p.previous.Pos, "too many type parameters or arguments: the limit is %d", maxTypeParams))
	}
	return items
}

func (p *parser) structDecl() *ast.Struct {
	decl := &ast.Struct{Mutable: p.accept(token.Mutable)}
	p.expect(token.Struct)
	decl.Ident, decl.TypeParams = p.ident(), p.typeParams()
	p.expect(token.LeftBrace)
	for p.skipSeparators(); !p.accept(token.RightBrace); p.skipSeparators() {
		decl.Fields = append(decl.Fields, ast.FieldDecl{Ident: p.ident(), Type: p.annotation()})
		if !p.accept(token.Comma) && !p.atStatementEnd() {
			p.unexpected("`,` or `}`")
		}
	}
	return decl
}

func (p *parser) annotation() *ast.TypeExpr {
	if !p.accept(token.Colon) {
		p.unexpected("`:` and a type")
	}
	return p.typeExpr()
}

func (p *parser) typeExpr() *ast.TypeExpr {
	written := p.plainType()
	for p.accept(token.Question) {
		if written.Form != ast.OptionalType {
			written = &ast.TypeExpr{Form: ast.OptionalType, Pos: written.Pos, Args: []*ast.TypeExpr{written}}
		}
	}
	return written
}

func (p *parser) plainType() *ast.TypeExpr {
	written := &ast.TypeExpr{Pos: p.tok.Pos}
	switch p.kind() {
	case token.Name:
		written.Name, written.Args = p.advance().Text, bracketedTypes(p, p.typeExpr)
	case token.Fn:
		p.advance()
		written.Form = ast.FuncType
		written.Args, _ = list(p, token.LeftParen, token.RightParen, p.typeExpr)
		if p.accept(token.Arrow) {
			outer := p.nest(p.bracketed)
			written.Result = p.typeExpr()
			p.unnest(outer)
		}
	case token.LeftParen:
		parts, endsInComma := list(p, token.LeftParen, token.RightParen, p.typeExpr)
		if len(parts) == 1 && !endsInComma {
			return parts[0]
		}
		if len(parts) < 2 {
			p.fail(diag.Errorf(written.Pos, shortTuple))
		}
		written.Form, written.Args = ast.TupleType, parts
	default:
		p.unexpected("a type")
	}
	return written
}

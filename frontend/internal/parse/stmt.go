package parse

import (
	"toyc/lang/ast"
	"toyc/lang/diag"
	"toyc/lang/source"
	"toyc/lang/token"
)

func (p *parser) block() *ast.Block {
	start := p.expect(token.LeftBrace).Pos
	outer, outerIndent := p.nest(false), p.blockIndent
	p.blockIndent = p.indent
	block := &ast.Block{}
	for p.skipSeparators(); !p.at(token.RightBrace) && !p.at(token.EOF) && !p.atOutdentedDeclaration(); p.skipSeparators() {
		p.recovering(func() {
			block.Stmts = append(block.Stmts, p.statement())
			p.endStatement()
		})
	}
	block.End = p.tok.Pos
	if !p.accept(token.RightBrace) {
		p.missingBrace(start)
	}
	p.blockIndent = outerIndent
	p.unnest(outer)
	return block
}

// missingBrace reports a block that is never closed, and lets the blocks around it end here too.
func (p *parser) missingBrace(start source.Pos) {
	p.abandoned, p.lineEnd = true, true
	// An earlier fault in the block may have swallowed the brace.
	if len(p.errors) == 0 || p.errors[len(p.errors)-1].Pos.Compare(start) < 0 {
		p.report(diag.Diagnostic{Pos: p.afterPrevious(), Message: "expected `}` to close a block",
			Notes: []diag.Note{{Pos: start, Message: "the block is opened here"}}})
	}
	p.faulty = true
}

func (p *parser) statement() ast.Stmt {
	at := ast.At{Pos: p.tok.Pos}
	switch p.kind() {
	case token.Let, token.Var:
		return p.let()
	case token.If:
		return p.ifStmt(at)
	case token.While:
		p.advance()
		return &ast.While{Region: ast.Region{At: at}, Clause: p.clause()}
	case token.For:
		return p.forStmt(at)
	case token.Try:
		return p.tryStmt(at)
	case token.Break, token.Continue:
		return &ast.Branch{At: at, Keyword: p.advance().Kind}
	case token.Throw:
		p.advance()
		return &ast.Throw{At: at, Value: p.expr()}
	case token.Return:
		if p.advance(); p.atStatementEnd() {
			return &ast.Return{At: at}
		}
		return &ast.Return{At: at, Value: p.expr()}
	}
	return p.simpleStatement(at)
}

func (p *parser) simpleStatement(at ast.At) ast.Stmt {
	if p.atDeclaration() {
		p.fail(diag.Diagnostic{Pos: at.Pos, Message: "functions and structs are declared only at the top level",
			Suggestion: "move it there, or write a closure: `let name = fn() { … }`"})
	}
	if p.at(token.LeftBrace) {
		p.fail(diag.Errorf(at.Pos, "a block cannot stand alone as a statement"))
	}
	x := p.expr()
	if !p.kind().IsAssignment() {
		return &ast.ExprStmt{At: at, X: x}
	}
	op := p.advance()
	return &ast.Assign{At: at, Target: x, Op: op.Kind, OpPos: op.Pos, Value: p.expr()}
}

func (p *parser) let() *ast.Let {
	keyword := p.advance()
	let := &ast.Let{At: ast.At{Pos: keyword.Pos}, Pattern: p.at(token.LeftParen)}
	kind := ast.LetVariable
	if keyword.Kind == token.Var {
		kind = ast.VarVariable
	}
	p.pattern(let, kind, 0)
	if p.at(token.Colon) {
		annotation := p.annotation()
		if let.Pattern {
			p.reject(annotation.Pos, "a pattern cannot have a type", "")
		} else {
			let.Variables[0].Annotation = annotation
		}
	}
	if !p.accept(token.Assign) {
		p.unexpected("`=` and an initial value")
	}
	faulty := p.faulty
	if let.Value = p.expr(); faulty {
		let.Value = &ast.Bad{ExprInfo: *let.Value.Info()}
	}
	return let
}

// pattern parses the variables of a declaration. It reads a nested pattern too, so that its names are known.
func (p *parser) pattern(let *ast.Let, kind ast.VariableKind, level int) {
	if !p.at(token.LeftParen) {
		let.Variables = append(let.Variables, &ast.Variable{Ident: p.ident(), Kind: kind})
		return
	}
	start := p.tok.Pos
	if level > 0 {
		p.reject(start, "patterns do not nest", "take the inner tuple apart in a declaration of its own")
	}
	parts, _ := list(p, token.LeftParen, token.RightParen, func() bool {
		p.pattern(let, kind, level+1)
		return true
	})
	if len(parts) < 2 {
		p.reject(start, shortTuple, "")
	}
}

func (p *parser) clause() ast.Clause {
	var clause ast.Clause
	if p.accept(token.Let) {
		clause.Binding = &ast.Variable{Ident: p.ident(), Kind: ast.BoundVariable}
		p.expect(token.Assign)
	}
	clause.Test = p.expr()
	if p.at(token.Assign) {
		fault := p.mismatch("`{`")
		fault.Suggestion = "compare with `==`"
		p.fail(fault)
	}
	clause.Body = p.block()
	return clause
}

func (p *parser) ifStmt(at ast.At) *ast.If {
	stmt := &ast.If{Region: ast.Region{At: at}}
	for p.accept(token.If) {
		stmt.Clauses = append(stmt.Clauses, p.clause())
		if !p.accept(token.Else) {
			return stmt
		}
	}
	stmt.Else = p.block()
	return stmt
}

func (p *parser) forStmt(at ast.At) *ast.For {
	p.advance()
	loop := &ast.For{Region: ast.Region{At: at}, Variable: &ast.Variable{Ident: p.ident(), Kind: ast.LoopVariable}}
	p.expect(token.In)
	if loop.From = p.expr(); p.accept(token.DotDot) {
		loop.To = p.expr()
	}
	loop.Body = p.block()
	return loop
}

func (p *parser) tryStmt(at ast.At) *ast.Try {
	p.advance()
	errorsBefore := len(p.errors)
	stmt := &ast.Try{Region: ast.Region{At: at}, Body: p.block()}
	for p.accept(token.Catch) {
		variable := &ast.Variable{Ident: ast.Ident{Name: ast.Discard, Pos: p.previous.Pos}, Kind: ast.BoundVariable}
		if !p.at(token.LeftBrace) {
			if variable.Ident = p.ident(); p.at(token.Colon) {
				variable.Annotation = p.annotation()
			}
		}
		stmt.Catches = append(stmt.Catches, ast.Catch{Variable: variable, Body: p.block()})
	}
	if p.accept(token.Finally) {
		stmt.Finally = p.block()
	} else if len(stmt.Catches) == 0 && len(p.errors) == errorsBefore { // a fault in the body may hide them
		p.reject(at.Pos, "a `try` needs a `catch` or a `finally`", "")
	}
	return stmt
}

package cmd

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// effectsIn lists the places where a statement hides an effect, or has several.
func effectsIn(file *ast.File) map[token.Pos]string {
	found := map[token.Pos]string{}
	ast.Inspect(file, func(n ast.Node) bool {
		if fault := faultOf(n); fault != "" {
			found[n.Pos()] = fault
		}
		return true
	})
	return found
}

func faultOf(n ast.Node) string {
	const ownLine = "give the initialiser a line of its own"
	switch s := n.(type) {
	case *ast.IfStmt:
		if s.Init != nil && !definesFor(s.Init, s.Cond) {
			return ownLine
		}
	case *ast.SwitchStmt:
		if s.Init != nil && !definesFor(s.Init, s.Body) && !definesFor(s.Init, s.Tag) {
			return ownLine
		}
	case *ast.ForStmt:
		if s.Init != nil && !isDefinition(s.Init) {
			return ownLine
		}
	case *ast.RangeStmt:
		if s.Tok == token.ASSIGN {
			return "range over new names, and assign in the body"
		}
	case *ast.AssignStmt:
		if s.Tok == token.ASSIGN && (len(s.Rhs) > 2 || len(s.Rhs) == 2 && slices.ContainsFunc(s.Rhs, hasCall)) {
			return "give each assignment a line of its own"
		}
		if logic, ok := s.Rhs[0].(*ast.BinaryExpr); ok && types.ExprString(s.Lhs[0]) == "_" && hasCall(logic) {
			return "write the calls as statements"
		}
	}
	return ""
}

func isDefinition(s ast.Stmt) bool {
	assignment, ok := s.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE
}

// definesFor reports whether a statement only defines names, of which the user reads one.
func definesFor(s ast.Stmt, user ast.Node) (read bool) {
	if !isDefinition(s) || user == nil {
		return false
	}
	for n := range ast.Preorder(user) {
		name, ok := n.(*ast.Ident)
		read = read || ok && slices.ContainsFunc(s.(*ast.AssignStmt).Lhs, func(e ast.Expr) bool { return types.ExprString(e) == name.Name })
	}
	return read
}

// hasCall passes over conversions to basic types, and the built-in functions that have no effect.
func hasCall(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok {
			name := types.ExprString(call.Fun)
			_, converts := types.Universe.Lookup(name).(*types.TypeName)
			if !converts && !slices.Contains([]string{"len", "min", "max"}, name) {
				return true
			}
		}
	}
	return false
}

func TestTheCheckOfEffectsKnowsThem(t *testing.T) {
	for statement, faults := range map[string]int{
		"if x = f(); x > 0 {}": 1, "if f(); ok {}": 1, "if a {} else if n++; n > 1 {}": 1, "if x := f(); other {}": 1, "switch x = 1; {}": 1,
		"for x = 0; x < 1; {}": 1, "for _, a.b = range c {}": 1, "a, b = append(a, 1), 2": 1, "a, b, c = 1, 2, 3": 1, "_ = a && f()": 1,
		"if err := f(); err != nil {}": 0, "a, b = b, a": 0, "a, err = f()": 0, "x, y = int(p), max(q, 0)": 0, "for i := 0; i < 1; i++ {}": 0,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() {"+statement+"}", 0)
		if err != nil || len(effectsIn(file)) != faults {
			t.Errorf("%s: want %d faults (%v)", statement, faults, err)
		}
	}
}

func TestNoStatementHidesAnEffect(t *testing.T) {
	files := token.NewFileSet()
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			return err
		}
		for at, fault := range effectsIn(file) {
			t.Errorf("%s: %s", files.Position(at), fault)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

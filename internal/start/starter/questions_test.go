package starter

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

func write(t *testing.T, folder, name, content string) Input {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Input{Path: filepath.Join(folder, name)}
}

// unitsIn loads a draft, and counts what it builds.
func unitsIn(t *testing.T, folder, content string) int {
	t.Helper()
	write(t, folder, "launched.csv", "order,time\n")
	read, err := load.Inspect(t.Context(), write(t, folder, "scenario.hcl", content).Path, load.Options{}, "", "")
	if err != nil {
		t.Fatalf("%v in\n%s", err, content)
	}
	return read.Inspection.Demands[0].Units
}

const doubtfulOrders = "Order,Product,Qty,Gemaakt,Afgekeurd,Status\n1,A,5,2,3,Open\n2,A,4,0,0,Draft\n"

func TestQuestionsAreAskedAllAtOnce(t *testing.T) {
	folder, sittings := t.TempDir(), 0
	draft, err := ForTables(t.Context(), []Input{write(t, folder, "o.csv", doubtfulOrders)}, Options{Folder: folder, Ask: func(questions []Question) []int {
		if sittings++; len(questions) != 3 {
			t.Fatalf("got %v", questions)
		}
		return []int{1, 0, 2} // no drafts, two are built, and the rejects change nothing
	}})
	if err != nil || sittings != 1 || len(draft.Questions) > 0 {
		t.Fatalf("got %v in %d sittings, and %v", draft, sittings, err)
	}
	if got := unitsIn(t, folder, string(draft.Content)); got != 3 {
		t.Errorf("got %d units, want 3", got)
	}
}

func TestAnswersAreCommentsThatFitTogether(t *testing.T) {
	folder := t.TempDir()
	draft, err := ForTables(t.Context(), []Input{write(t, folder, "o.csv", doubtfulOrders)}, Options{Folder: folder})
	if err != nil {
		t.Fatal(err)
	}
	answers := strings.NewReplacer(`# also_open = `, `also_open = `, `# built = "Gemaakt"`, `built = "Gemaakt"`, `# Afgekeurd = `, `Afgekeurd = `)
	if got := unitsIn(t, folder, answers.Replace(string(draft.Content))); got != 7 {
		t.Errorf("got %d units, want 7", got)
	}
}

func TestAnEncodingIsChosenByItsWords(t *testing.T) {
	folder := t.TempDir()
	draft, err := ForTables(t.Context(), []Input{write(t, folder, "o.csv", "order;product\n1;P\xf8\xedv\xecs\n")}, Options{Folder: folder})
	if err != nil || len(draft.Questions) != 1 || !slices.Contains(draft.Questions[0].Answers, `encoding = "windows-1250" if it has "Přívěs"`) {
		t.Errorf("got %v, %v", draft, err)
	}
}

func TestAHorizonHasThePaceThatItsDatesNeed(t *testing.T) {
	const orders = "order,product,quantity,due\n1,A,10,2026-05-01\n2,A,50,2026-05-04\n3,A,6,2026-05-05\n"
	for today, want := range map[int]string{1: `(?s)cycle_time = 960\n.*from += "2026-05-01"`, 4: `(?s)cycle_time = 576\n.*from += "2026-05-04"`} {
		folder := t.TempDir()
		draft, err := ForTables(t.Context(), []Input{write(t, folder, "o.csv", orders)}, Options{Folder: folder, Today: time.Date(2026, 5, today, 9, 0, 0, 0, time.UTC)})
		if err != nil || !regexp.MustCompile(want).Match(draft.Content) {
			t.Errorf("on %d May: %v\n%s", today, err, draft.Content)
		}
	}
}

func TestEachStatusHasItsOwnAnswer(t *testing.T) {
	folder := t.TempDir()
	orders := write(t, folder, "o.csv", "Order,Product,Qty,Status\n1,A,1,Open\n2,A,2,Draft\n3,A,4,X7\n4,A,8,X9\n")
	draft, err := ForTables(t.Context(), []Input{orders}, Options{Folder: folder, Ask: func([]Question) []int { return []int{0, 0, 1} }})
	if err != nil {
		t.Fatal(err)
	}
	write(t, folder, "o.csv", "Order,Product,Qty,Status\n1,A,1,Open\n2,A,2,Draft\n3,A,4,X7\n4,A,8,X9\n5,A,16,In Process\n")
	if got := unitsIn(t, folder, string(draft.Content)); got != 23 {
		t.Errorf("the next morning has %d units, want 23", got)
	}
}

func TestColumnsAreJudgedByTheirValues(t *testing.T) {
	const orders = "Job,Buyer,Van,Wanted now,By,Doors\nJ1,Ann,Box,3,2026-05-04,2\nJ2,Bob,Box,1,2026-05-05,4\nJ3,Cy,Flat,5,2026-05-05,4\n"
	for _, c := range []struct {
		answer, units, open int
		want                string
	}{
		{0, 9, 0, `(?s)\n  columns = \{ product = "Van", quantity = "Wanted now" \}.*cycle_time = 5760\n.*\n  due += "By"`},
		{-1, 3, 1, `(?s)# quantity = "Wanted now".*# product = "Van".*#   cycle_time = 60\n.*#   due += "By"`},
		{2, 3, 0, `file = "o.csv"\n\}`},
	} {
		folder := t.TempDir()
		draft, err := ForTables(t.Context(), []Input{write(t, folder, "o.csv", orders)}, Options{Folder: folder, Ask: func(questions []Question) []int {
			return lists.Map(questions, func(q Question) int { return min(c.answer, len(q.Answers)-1) })
		}})
		if err != nil || len(draft.Questions) != c.open || !regexp.MustCompile(c.want).Match(draft.Content) || unitsIn(t, folder, string(draft.Content)) != c.units {
			t.Errorf("with answer %d: %v, %v\n%s", c.answer, err, draft.Questions, draft.Content)
		}
	}
}

func TestFilesShareTheirQuestionsOfFormat(t *testing.T) {
	folder, asked := t.TempDir(), 0
	inputs := []Input{
		write(t, folder, "o.csv", "Auftrag;Material;Menge;Farbe;Termin\n1;A;2,000;Gr\xfcn;2026-05-04\n2;A;1,000;Rot;2026-05-05\n"),
		write(t, folder, "b.csv", "Material;Komponente;Menge\nA;\xd6l;1,000\n"),
		write(t, folder, "t.csv", "Material;Vorgang;Arbeitsplatz;Vorgabewert;Einheit\nA;0010;T\xfcr;6,5;MIN\n"),
	}
	draft, err := ForTables(t.Context(), inputs, Options{Folder: folder, Ask: func(questions []Question) []int {
		asked += len(questions)
		return []int{0, 1}
	}})
	if err != nil || asked != 2 || unitsIn(t, folder, string(draft.Content)) != 3 {
		t.Fatalf("%d questions: %v\n%s", asked, err, draft.Content)
	}
	// Unanswered, the draft takes no pace from 3,000 units, and lacks nothing but the answers.
	if draft, err = ForTables(t.Context(), inputs, Options{Folder: folder}); err != nil {
		t.Fatal(err)
	}
	answered := strings.NewReplacer(`# encoding = "windows-1252"`, `encoding = "windows-1252"`, `# decimal = ","`, `decimal = ","`).Replace(string(draft.Content))
	if !strings.Contains(answered, "cycle_time = 60\n") || unitsIn(t, folder, answered) != 3 {
		t.Errorf("got\n%s", answered)
	}
}

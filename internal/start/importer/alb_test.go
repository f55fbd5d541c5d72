package importer

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const smallGraph = "<number of tasks>\n3\n\n<cycle time>\n10\n<order strength>\n0,667\n<task times>\n1 6\n3 2,5\n2 4\n<precedence relations>\n1,3\n2,3\n<end>"

func graphFile(t *testing.T, text string) string {
	return filepath.Join(folderOf(t, map[string]string{"g.alb": text}), "g.alb")
}

func TestALBCopiesInTheWild(t *testing.T) {
	want := Graph{Times: []float64{6, 4, 2.5}, After: [][]int{nil, nil, {0, 1}}, CycleTime: 10}
	for _, text := range []string{
		smallGraph, "\ufeff" + strings.ReplaceAll(smallGraph, "\n", " \r\n"), strings.ToUpper(strings.ReplaceAll(smallGraph, " ", "\t")),
		strings.Replace(smallGraph, "<number of tasks>\n3", "", 1), strings.Replace(smallGraph, "2,3", "2, 3\n1,3", 1),
	} {
		if got, err := ReadALB(graphFile(t, text)); err != nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	converted, err := ALB(graphFile(t, strings.Replace(smallGraph, "cycle time>\n10", "number of stations>\n2", 1)))
	if err != nil || converted.Command != "mmsrun balance --stations 2" || string(converted.Files[0].Content) != "task,time,after\n1,6,\n2,4,\n3,2.5,1;2\n" {
		t.Errorf("got %q, %v", converted, err)
	}
}

func TestALBFaults(t *testing.T) {
	for _, c := range [][3]string{
		{"\n<end>", "", "g.alb:14: the file stops here without <end>"},
		{"2 4\n", "", "g.alb:2: the file states 3 tasks, but <task times> has 2"},
		{"2 4", "1 4", "g.alb:11: task 1 has a time already, in line 9"},
		{"2 4", "2 -4", "g.alb:11: the time of task 2 must be a number"},
		{"\n10\n", "\n1,000\n", "g.alb:5: the cycle time, 1,000, can be read in two ways"},
		{"2,3", "2,4", `g.alb:14: there is no task "4"`},
		{"2,3", "3,3", "g.alb:14: task 3 cannot come before itself"},
		{"2,3", "2,3,1", "g.alb:14: expected two tasks"},
		{"<end>", "<linked tasks>\n1,2\n<end>", `g.alb:15: the section "<linked tasks>" cannot be imported`},
		{"<end>", "<end>\n" + smallGraph, "g.alb:16: the file goes on"},
	} {
		if _, err := ReadALB(graphFile(t, strings.Replace(smallGraph, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q for %q: %v, want %s", c[1], c[0], err, c[2])
		}
	}
}

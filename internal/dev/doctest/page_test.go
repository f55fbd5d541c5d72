package doctest

import (
	"os"
	"regexp"
	"strings"
)

// page is a Markdown file, split into its fenced blocks and the rest.
type page struct {
	blocks []block
	// prose has blank lines in place of the blocks, so that line numbers hold.
	prose []string
}

type block struct {
	line int
	// language and argument are the first two words of the info string.
	language, argument string
	text               string
}

var opening = regexp.MustCompile("^( *)(```+) *([^` ]*) *([^` ]*)[^`]*$")

func readPage(path string) (page, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return page{}, err
	}
	var p page
	var indent, fence string
	for i, line := range strings.Split(strings.ReplaceAll(string(content), "\r\n", "\n"), "\n") {
		prose := ""
		switch opened := opening.FindStringSubmatch(line); {
		case fence != "" && strings.TrimSpace(line) == fence:
			fence = ""
		case fence != "":
			p.blocks[len(p.blocks)-1].text += strings.TrimPrefix(line, indent) + "\n"
		case opened != nil:
			indent, fence = opened[1], opened[2]
			p.blocks = append(p.blocks, block{line: i + 1, language: opened[3], argument: opened[4]})
		default:
			prose = line
		}
		p.prose = append(p.prose, prose)
	}
	return p, nil
}

package terminal

import (
	"io"
	"strings"
)

// Topic is an entry of a glossary. Its subtopics are indented under it.
type Topic struct {
	Name string
	// Aside follows the name, in brackets.
	Aside     string
	Text      string
	Subtopics []Topic
}

// WriteGlossary writes sections, each with its topics.
func WriteGlossary(w io.Writer, sections []Topic) error {
	p := newPage(w)
	for i, section := range sections {
		if i > 0 {
			p.blank()
		}
		p.say(heading, "%s", section.Name)
		for _, topic := range section.Subtopics {
			p.blank()
			p.topic(good, "  ", topic)
		}
	}
	return p.Flush()
}

func (p *page) topic(t tone, indent string, topic Topic) {
	if topic.Aside != "" {
		topic.Name += " (" + topic.Aside + ")"
	}
	p.say(t, "%s%s", indent, topic.Name)
	indent += "    "
	if topic.Text != "" {
		p.flow(plain, indent, indent, strings.Fields(topic.Text))
	}
	for _, subtopic := range topic.Subtopics {
		p.topic(heading, indent, subtopic)
	}
}

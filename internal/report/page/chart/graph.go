package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"math/big"
	"slices"
	"strings"
)

// Node is a box of a [Graph], with two lines of text. It shows its Note when pointed at.
type Node struct {
	Label, Below, Note, Class string
	// After indexes earlier nodes, from each of which an arrow leads here.
	After []int
}

// Graph is boxes in layers, with arrows that lead down between them and never through one.
// An arrow that others imply is left out. It is for some hundreds of nodes.
type Graph struct {
	Label string
	Nodes []Node
	// Width is what a layer's boxes may take up, and BoxWidth that of one.
	Width, BoxWidth float64
}

const (
	boxHeight, layerGap = 30.0, 30.0
	boxGap, laneWidth   = 10.0, 5.0
	// sweeps is how often the layers are sorted by their neighbours. More changes little.
	sweeps = 12
)

// spot is a node's box, or a lane by which all of a node's arrows pass a layer.
type spot struct {
	node, layer int
	isBox       bool
	x, width    float64
	up, down    []*spot
}

// drawnNode is a box at its top left corner, with the arrows that leave it.
type drawnNode struct {
	Node
	X, Y         float64
	Lines, Heads string
}

// SVG draws the graph.
func (g Graph) SVG() (template.HTML, error) {
	layers := g.layOut()
	left, right := 0.0, 0.0
	for i, s := range slices.Concat(layers...) {
		if i == 0 {
			left, right = s.x, s.x
		}
		left, right = min(left, s.x-s.width/2), max(right, s.x+s.width/2)
	}
	top := func(s *spot) float64 { return 2 + float64(s.layer)*(boxHeight+layerGap) }
	nodes := make([]drawnNode, len(g.Nodes))
	lines, heads := make([]strings.Builder, len(nodes)), make([]strings.Builder, len(nodes))
	for _, s := range slices.Concat(layers...) {
		if s.isBox {
			nodes[s.node] = drawnNode{Node: g.Nodes[s.node], X: s.x - left - g.BoxWidth/2, Y: top(s)}
		}
		// The arrows into a box arrive side by side, in the order in which they come.
		slices.SortStableFunc(s.up, func(a, b *spot) int { return cmp.Compare(a.x, b.x) })
		for i, from := range s.up {
			x, y, end := s.x-left, top(from)+boxHeight, top(s)
			if s.isBox {
				const head = 5
				x, end = x+(float64(i)-float64(len(s.up)-1)/2)*min(10, g.BoxWidth/float64(len(s.up)+1)), end-head
				fmt.Fprintf(&heads[from.node], "M%s %sh6l-3 %dz", px(x-3), px(end), head)
			}
			fmt.Fprintf(&lines[from.node], "M%[1]s %[2]sC%[1]s %[3]s %[4]s %[3]s %[4]s %[5]s", px(from.x-left), px(y), px((y+end)/2), px(x), px(end))
			if !s.isBox {
				fmt.Fprintf(&lines[from.node], "v%s", px(boxHeight))
			}
		}
	}
	for i := range nodes {
		nodes[i].Lines, nodes[i].Heads = lines[i].String(), heads[i].String()
	}
	return render("graph", map[string]any{
		"Label": g.Label, "Nodes": nodes, "BoxWidth": g.BoxWidth, "BoxHeight": boxHeight,
		"Width": right - left, "Height": max(0, 4+float64(len(layers))*(boxHeight+layerGap)-layerGap),
	})
}

// layOut is Sugiyama's method: layers, lanes for the long arrows, and then sweeps that pull each spot towards its neighbours.
func (g Graph) layOut() (layers [][]*spot) {
	before := g.direct()
	boxes := make([]*spot, len(g.Nodes))
	for i, layer := range layered(before, max(1, int(g.Width/(g.BoxWidth+boxGap)))) {
		for len(layers) <= layer {
			layers = append(layers, nil)
		}
		boxes[i] = &spot{node: i, layer: layer, isBox: true, width: g.BoxWidth + boxGap}
		layers[layer] = append(layers[layer], boxes[i])
	}
	join := func(from, to *spot) { from.down, to.up = append(from.down, to), append(to.up, from) }
	lanes := make([][]*spot, len(boxes))
	for i, box := range boxes {
		lanes[i] = []*spot{box}
		for _, j := range before[i] {
			for last := lanes[j][len(lanes[j])-1]; last.layer < box.layer-1; last = lanes[j][len(lanes[j])-1] {
				lane := &spot{node: j, layer: last.layer + 1, width: laneWidth}
				join(last, lane)
				lanes[j], layers[lane.layer] = append(lanes[j], lane), append(layers[lane.layer], lane)
			}
			join(lanes[j][box.layer-1-boxes[j].layer], box)
		}
	}
	widest := g.Width
	for _, layer := range layers {
		widest = max(widest, spread(layer, 0))
	}
	for sweep := range sweeps {
		for k := range layers {
			if sweep%2 == 1 {
				k = len(layers) - 1 - k
			}
			for _, s := range layers[k] {
				s.pull([][]*spot{s.up, s.down}[sweep%2])
			}
			slices.SortStableFunc(layers[k], func(a, b *spot) int { return cmp.Compare(a.x, b.x) })
			spread(layers[k], widest)
		}
	}
	return layers
}

func (s *spot) pull(neighbours []*spot) {
	if len(neighbours) > 0 {
		s.x = 0
	}
	for _, other := range neighbours {
		s.x += other.x / float64(len(neighbours))
	}
}

// spread parts the spots of a layer, keeping their order and moving them least, and within a room round 0 if they fit it. It returns their width.
func spread(layer []*spot, room float64) (width float64) {
	// A clump is spots that touch. Each asks for a shift from where it would be in a closed row.
	type clump struct {
		count  int
		shifts float64
	}
	shift := func(c clump) float64 { return c.shifts / float64(c.count) }
	var clumps []clump
	for _, s := range layer {
		c, closed := clump{count: 1}, width+s.width/2
		c.shifts, s.x, width = s.x-closed, closed, width+s.width
		for last := len(clumps) - 1; last >= 0 && shift(clumps[last]) > shift(c); last-- {
			c, clumps = clump{c.count + clumps[last].count, c.shifts + clumps[last].shifts}, clumps[:last]
		}
		clumps = append(clumps, c)
	}
	room = max(room, width)
	for _, c := range clumps {
		for _, s := range layer[:c.count] {
			s.x += min(max(shift(c), -room/2), room/2-width)
		}
		layer = layer[c.count:]
	}
	return width
}

// direct returns, for each node, those that it comes after and not by way of another.
func (g Graph) direct() [][]int {
	direct, ancestors := make([][]int, len(g.Nodes)), make([]big.Int, len(g.Nodes))
	for i, node := range g.Nodes {
		for _, j := range slices.Backward(slices.Sorted(slices.Values(node.After))) {
			if own := &ancestors[i]; own.Bit(j) == 0 {
				direct[i] = append(direct[i], j)
				own.Or(own, &ancestors[j]).SetBit(own, j, 1)
			}
		}
	}
	return direct
}

// layered gives each node the first layer that has room. A node that comes after none is then lowered to those that it leads to.
func layered(before [][]int, most int) []int {
	layer, count, behind := make([]int, len(before)), make([]int, len(before)), make([][]int, len(before))
	for i := range before {
		for _, j := range before[i] {
			layer[i], behind[j] = max(layer[i], layer[j]+1), append(behind[j], i)
		}
		for count[layer[i]] == most {
			layer[i]++
		}
		count[layer[i]]++
	}
	for i := len(before) - 1; i >= 0; i-- {
		if len(behind[i]) == 0 || len(before[i]) > 0 {
			continue
		}
		count[layer[i]]--
		layer[i] = layer[slices.MinFunc(behind[i], func(a, b int) int { return layer[a] - layer[b] })] - 1
		for count[layer[i]] == most {
			layer[i]--
		}
		count[layer[i]]++
	}
	return layer
}

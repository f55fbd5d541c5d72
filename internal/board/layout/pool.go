package layout

import "github.com/mmsrun/mmsrun/internal/plan"

// pool hands out each unit once, by its name or its product, as they are listed.
type pool struct {
	waiting map[poolKey][]int
	taken   []bool
}

type poolKey struct {
	name      string
	home      int
	byProduct bool
}

func newPool(units []plan.Unit) *pool {
	p := &pool{waiting: map[poolKey][]int{}, taken: make([]bool, len(units))}
	for unit, u := range units {
		for _, key := range []poolKey{{u.Name(), u.Home, false}, {u.Product, u.Home, true}} {
			p.waiting[key] = append(p.waiting[key], unit)
		}
	}
	return p
}

func (p *pool) take(name string, day int, byProduct bool) (unit int, found bool) {
	for _, key := range []poolKey{{name, day, byProduct}, {name, plan.Anywhere, byProduct}} {
		for len(p.waiting[key]) > 0 {
			if unit, p.waiting[key] = p.waiting[key][0], p.waiting[key][1:]; !p.taken[unit] {
				p.taken[unit] = true
				return unit, true
			}
		}
	}
	return 0, false
}

func (p *pool) left() (units []int) {
	for unit, taken := range p.taken {
		if !taken {
			units = append(units, unit)
		}
	}
	return units
}

// knows reports whether there is such a unit, taken or not.
func (p *pool) knows(name string, day int, byProduct bool) bool {
	_, own := p.waiting[poolKey{name, day, byProduct}]
	_, shared := p.waiting[poolKey{name, plan.Anywhere, byProduct}]
	return own || shared
}

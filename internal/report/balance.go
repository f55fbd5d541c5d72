package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Balance is what "mmsrun balance" found, in the shape of its JSON. docs/balance.schema.json describes its fields.
type Balance struct {
	FormatVersion int    `json:"format_version"`
	Scenario      string `json:"scenario"`
	Demand        string `json:"demand"`
	Aim           Aim    `json:"aim"`
	// CycleTime is exact. [Balance.Takt] writes it for people.
	CycleTime    float64 `json:"cycle_time"`
	Bound        float64 `json:"bound"`
	Optimal      bool    `json:"optimal"`
	Interrupted  bool    `json:"interrupted"`
	Efficiency   float64 `json:"efficiency"`
	WorkOverload float64 `json:"work_overload"`
	// Reason and Message say why the sequence is not Buildable.
	Buildable bool              `json:"buildable"`
	Reason    framework.Reason  `json:"reason,omitempty"`
	Message   string            `json:"message,omitempty"`
	Stations  []BalancedStation `json:"stations"`
	Moved     []Transfer        `json:"moved"`
	// Sequence, Orders and Shops are as in a [Result].
	Sequence []string    `json:"sequence"`
	Orders   []string    `json:"orders,omitempty"`
	Shops    []ShopOrder `json:"shops,omitempty"`
	LeftOut  []LeftOut   `json:"left_out,omitempty"`

	// Tasks are in the order of their table.
	Tasks []Task `json:"-"`
	// Placed counts the tasks that have a station today.
	Placed int `json:"-"`
	// Remarks has a sentence or two for each cause that the figures do not show.
	Remarks []string `json:"-"`
	// Settings has a sentence for each change that the scenario needs, beside its tasks table.
	Settings []string `json:"-"`
}

// Aim is what a balance makes least before all else.
type Aim string

// The aims.
const (
	FewestStations Aim = "stations"
	ShortestCycle  Aim = "cycle_time"
)

// BalancedStation is one station of a balance. Its times are seconds.
type BalancedStation struct {
	Name string `json:"name"`
	// Tasks are in an order in which they can be done.
	Tasks      []string `json:"tasks"`
	Crew       int      `json:"crew,omitempty"`
	Mean       float64  `json:"mean"`
	Efficiency float64  `json:"efficiency"`
	// HeaviestOrder is an order for such a unit, where the units of that product differ.
	HeaviestProduct string  `json:"heaviest_product"`
	HeaviestOrder   string  `json:"heaviest_order,omitempty"`
	HeaviestTime    float64 `json:"heaviest_time"`
	Window          float64 `json:"window"`
	LeastWindow     float64 `json:"least_window"`
	Overload        float64 `json:"overload"`

	// Own stands beside Tasks, and indexes Balance.Tasks.
	Own []int `json:"-"`
}

// Transfer is a task that goes to another station.
type Transfer struct {
	Task string `json:"task"`
	From string `json:"from"`
	To   string `json:"to"`
	// Description may be empty.
	Description string `json:"-"`
}

// Task is what a page draws of a task.
type Task struct {
	Name string
	// Mean is its time over the demand, and Heaviest that on its station's heaviest product.
	Mean, Heaviest float64
	// After indexes Balance.Tasks, and Station Balance.Stations.
	After        []int
	Station      int
	Fixed, Moved bool
}

// NewBalance describes the answer to a request. The caller names the scenario and the demand.
func NewBalance(line balance.Line, request balance.Request, found *balance.Balance) *Balance {
	p := found.Problem
	order := named(p, found.Sequence)
	b := &Balance{
		FormatVersion: FormatVersion, Aim: FewestStations, CycleTime: p.Line.CycleTime, Bound: found.Bound, Optimal: found.Optimal,
		WorkOverload: found.Overload, Buildable: found.Breach == "", Reason: found.Reason, Message: found.Breach, Moved: []Transfer{},
		Sequence: lists.OrEmpty(order.Sequence), Orders: order.Orders, Shops: newShopOrders(p, found.Sequence),
	}
	if request.Stations > 0 {
		b.Aim = ShortestCycle
	}
	heaviest := b.addStations(p, found.Sequence)
	b.addSettings(line, p.Stations)
	demanded := slices.DeleteFunc(lists.Indexes(len(p.Products)), func(i int) bool { return p.Demand[i] == 0 })
	for i, t := range line.Tasks {
		task, work := Task{Name: t.Name, After: t.After, Station: found.Station[i], Fixed: t.Fixed}, 0.0
		for _, product := range demanded {
			work += float64(p.Demand[product]) * timeOn(p, t, product)
		}
		task.Mean, task.Heaviest = work/float64(max(1, p.Size())), timeOn(p, t, heaviest[task.Station])
		if t.Station != balance.Nowhere {
			b.Placed++
			if task.Moved = t.Station != task.Station; task.Moved {
				b.Moved = append(b.Moved, Transfer{t.Name, line.Problem.Stations[t.Station].Name, p.Stations[task.Station].Name, t.Description})
			}
		}
		b.Tasks = append(b.Tasks, task)
	}
	for _, i := range inPrecedence(b.Tasks) {
		s := &b.Stations[b.Tasks[i].Station]
		s.Tasks, s.Own = append(s.Tasks, b.Tasks[i].Name), append(s.Own, i)
	}
	b.remarkOnFixed()
	b.remarkOnEmpty()
	b.remarkOnLong(line, p, demanded)
	return b
}

func timeOn(p *framework.Problem, t balance.Task, product int) float64 {
	switch {
	case p.Products[product].Empty:
		return 0
	case len(t.Times) > 0:
		return t.Times[product]
	}
	return t.Time
}

// addStations returns each station's heaviest product.
func (b *Balance) addStations(p *framework.Problem, sequence framework.Sequence) (heaviest []int) {
	followed := map[string]Station{}
	for _, draw := range drawsOf(p, sequence) {
		if len(draw.units) > 0 {
			for _, s := range analyseStations(draw.View.Problem, draw.units, []int{len(draw.units)}) {
				followed[s.Name] = s
			}
		}
	}
	heaviest, peaks, works := make([]int, len(p.Stations)), slices.Repeat([]float64{-1}, len(p.Stations)), make([]float64, len(p.Stations))
	variants := map[string]int{}
	for i, product := range p.Products {
		if p.Demand[i] == 0 {
			continue
		}
		variants[product.Name]++
		for l, time := range product.Times {
			if works[l] += float64(p.Demand[i]) * time; time > peaks[l] {
				heaviest[l], peaks[l] = i, time
			}
		}
	}
	firstOrder := make([]string, len(p.Products))
	for _, unit := range p.Orders {
		firstOrder[unit.Product] = cmp.Or(firstOrder[unit.Product], unit.Order)
	}
	var work, workers float64
	for l, station := range p.Stations {
		f, mean := followed[station.Name], works[l]/float64(max(1, p.Size()))
		s := BalancedStation{
			Name: station.Name, Tasks: []string{}, Crew: f.Crew, Mean: words.Rounded(mean, TotalDigits), Efficiency: b.busy(mean, f.Workers()),
			HeaviestProduct: p.Products[heaviest[l]].Name, HeaviestTime: words.Rounded(max(0, peaks[l]), TotalDigits),
			Window: p.Window(l), LeastWindow: f.LeastWindow, Overload: f.Overload,
		}
		if variants[s.HeaviestProduct] > 1 {
			s.HeaviestOrder = firstOrder[heaviest[l]]
		}
		b.Stations, work, workers = append(b.Stations, s), work+mean, workers+f.Workers()
	}
	b.Efficiency = b.busy(work, workers)
	return heaviest
}

// busy returns the share of some workers' time that a unit's work takes.
func (b *Balance) busy(work, workers float64) float64 {
	if work == 0 {
		return 0
	}
	return words.Rounded(work/(workers*b.CycleTime), seriesDigits)
}

// inPrecedence keeps the order of the table, but for putting each task behind those that it comes after.
func inPrecedence(tasks []Task) (order []int) {
	seen := make([]bool, len(tasks))
	var visit func(int)
	visit = func(i int) {
		if seen[i] {
			return
		}
		seen[i] = true
		for _, before := range tasks[i].After {
			visit(before)
		}
		order = append(order, i)
	}
	for i := range tasks {
		visit(i)
	}
	return order
}

// taktSteps is the number of steps in a second to which a cycle time is rounded for people.
func taktSteps(seconds float64) float64 {
	return math.Pow(10, max(3, 4-math.Ceil(math.Log10(cmp.Or(seconds, 1)))))
}

// Takt returns the cycle time to set. One that was found is rounded up, since the balance would not fit a shorter one.
func (b *Balance) Takt() float64 {
	if b.Aim == FewestStations {
		return b.CycleTime
	}
	return RoundedUp(b.CycleTime, taktSteps(b.CycleTime))
}

// RoundedUp rounds a time of which less would not do, to so many steps in a second.
func RoundedUp(seconds, steps float64) float64 {
	return math.Ceil(decimal.Round(seconds*steps)) / steps
}

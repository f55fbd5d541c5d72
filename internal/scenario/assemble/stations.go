package assemble

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

func (a *assembler) addStations(line *framework.Problem) {
	for _, name := range a.stations.names {
		line.Stations = append(line.Stations, framework.Station{Name: name})
	}
	for _, block := range decl.Blocks[*decl.Station](a.scenario) {
		l := a.stations.index[block.Text]
		a.scenario.ShopNamed(block.Shop, a.faults)
		line.Stations[l] = framework.Station{Name: block.Text, Shop: block.Shop.Text, Window: block.Window, Crew: block.Crew, Skips: block.Skips}
		for _, setup := range block.Setups {
			attribute, known := a.Attribute(setup.Attribute.Text)
			if !known && a.Complete {
				a.faults.Errorf(setup.Attribute.At, "there is no attribute %q.%s", setup.Attribute.Text, a.faults.Hint(setup.Attribute.Text, a.Attributes()))
			}
			line.Setups = append(line.Setups, framework.Setup{Station: l, Attribute: attribute, Time: setup.Time, Times: setup.Times})
		}
	}
}

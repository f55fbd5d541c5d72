package pluginhost

func freeze() { panic("the tests that freeze a plugin are skipped on Windows") }

package pluginhost

import "syscall"

// dieWithParent has the kernel kill the plugin itself, even if its guard is gone.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }

editor = declare_dependency(dependencies: core)

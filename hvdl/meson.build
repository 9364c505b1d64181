gesture_sources = []
subdir('gesture')

# hvdl links no GTK; hvdl_widget does.
hvdl = declare_dependency(dependencies: core)
hvdl_widget = declare_dependency(dependencies: hvdl)

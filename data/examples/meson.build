# An executable that depends on this has the examples under resource:///honeysuckle/examples/.
examples = declare_dependency(
  sources: gnome.compile_resources('examples-resources', 'examples.gresource.xml',
    c_name: 'hs_examples',
  ),
)

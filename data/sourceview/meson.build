sourceview_resources = gnome.compile_resources('sourceview-resources', 'sourceview.gresource.xml',
  c_name: 'hs_sourceview',
  extra_args: '--manual-register',
)

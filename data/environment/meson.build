environment_resources = gnome.compile_resources('environment-resources',
  'environment.gresource.xml',
  c_name: 'hs_environment',
)

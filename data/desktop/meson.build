app_id = 'org.honeysuckle_lang.Honeysuckle'
datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'

desktop_file = i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'applications',
)
metainfo_file = i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'metainfo',
)
mime_file = files(app_id + '.xml')
schema_file = files(app_id + '.gschema.xml')

install_data(mime_file, install_dir: datadir / 'mime/packages')
install_data(schema_file, install_dir: datadir / 'glib-2.0/schemas')
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('icons' / app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')

# The program carries its own compiled schema, so that it starts from any folder. The installed
# one is for `gsettings` and its like.
compiled_schema = custom_target('gschemas.compiled',
  input: schema_file,
  output: 'gschemas.compiled',
  command: [
    find_program('glib-compile-schemas'),
    '--strict',
    '--targetdir', '@OUTDIR@',
    meson.current_source_dir(),
  ],
)
desktop_resources = gnome.compile_resources('desktop-resources', 'desktop.gresource.xml',
  source_dir: meson.current_build_dir(),
  dependencies: compiled_schema,
  c_name: 'hs_desktop',
)

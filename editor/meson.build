# The folding document, which needs no display.
editor_document = declare_dependency(
  link_with: static_library('editor-document',
    files(
      'cursor.c', 'cursor-clip.c', 'cursor-folds.c', 'cursor-lines.c', 'cursor-typing.c',
      'disk.c', 'document.c', 'document-apply.c', 'document-form.c', 'document-marks.c', 'file.c',
      'folds.c', 'history.c', 'inset.c', 'lines.c', 'names.c', 'outline.c', 'projection.c', 'search.c',
      'state.c',
    ),
    c_pch: gio_pch,
    dependencies: languages,
  ),
  dependencies: languages,
)

# The widget.
editor_deps = [editor_document, adwaita, sourceview]
editor = declare_dependency(
  link_with: static_library('editor',
    files(
      'commands.c', 'completion.c', 'editor.c', 'fold-bar.c', 'gutter.c', 'hover.c', 'palette.c',
      'prompt.c', 'search-bar.c', 'text-frames.c', 'view.c', 'view-input.c', 'view-paint.c',
      'view-pointer.c', 'view-style.c',
    ),
    gnome.compile_resources('editor-resources', 'editor.gresource.xml',
      c_name: 'hs_editor',
      extra_args: '--manual-register',
    ),
    sourceview_resources,
    c_pch: adwaita_pch,
    dependencies: editor_deps,
  ),
  dependencies: editor_deps,
)

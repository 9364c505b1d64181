gesture_sources = []
subdir('gesture')

# hvdl links no GTK; hvdl_widget does.
hvdl_dependencies = [honeysuckle_language, trace, pangocairo, graphviz]
hvdl = declare_dependency(
  link_with: static_library('hvdl', gesture_sources,
    'layout/geometry.c',
    'layout/graphviz.c',
    'layout/layout.c',
    'layout/order.c',
    'layout/place.c',
    'layout/rank.c',
    'layout/route.c',
    'paint/dot.c',
    'paint/export.c',
    'paint/paint.c',
    'paint/tiles.c',
    'paint/viewport.c',
    'scene/describe.c',
    'scene/element.c',
    'scene/figure.c',
    'scene/measure.c',
    'scene/notation.c',
    'scene/pen.c',
    'scene/scene.c',
    'scene/words.c',
    c_pch: gio_pch,
    dependencies: hvdl_dependencies,
  ),
  dependencies: hvdl_dependencies,
)

subdir('widget')

lsp = declare_dependency(
  link_with: static_library('lsp',
    'diagnostics.c',
    'protocol.c',
    'requests.c',
    'server.c',
    'wire.c',
    'documents.c',
    dependencies: core.partial_dependency(compile_args: true, includes: true),
  ),
  dependencies: core,
)

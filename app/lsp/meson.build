lsp = declare_dependency(
  link_with: static_library('lsp',
    'client.c',
    'diagnostics.c',
    'documents.c',
    'inbox.c',
    'protocol.c',
    'requests.c',
    'server.c',
    'wire.c',
    dependencies: workspace.partial_dependency(compile_args: true, includes: true),
  ),
  dependencies: workspace,
)

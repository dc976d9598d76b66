microhttpd = dependency('libmicrohttpd', version: '>= 0.9.71', required: get_option('web'))
if not microhttpd.found()
  subdir_done()
endif

# The page's files become string literals. Question marks could form trigraphs.
web_assets = ''
foreach name : [
  'api.js',
  'app.js',
  'board.css',
  'console.css',
  'deck.js',
  'face.js',
  'icon.svg',
  'index.html',
  'inspector.js',
  'layout.js',
  'monitor.js',
  'part.js',
  'switches.js',
]
  text = fs.read('page' / name).replace('\\', '\\\\').replace('"', '\\"').replace('?', '\\?')
  web_assets += '{ "' + name + '",\n"' + text.replace('\n', '\\n"\n"') + '" },\n'
endforeach

oledd_web = executable(
  'oledd-web',
  files('exchange.c', 'guard.c', 'main.c', 'routes.c', 'server.c', 'stream.c', 'viewer.c'),
  configure_file(input: 'assets.c.in', output: 'assets.c', configuration: {'ASSETS': web_assets}),
  dependencies: [bridge_dep, grid_dep, microhttpd],
  install: true,
  install_rpath: liboledd_rpath,
)

configure_file(
  input: 'oledd-web.service.in',
  output: 'oledd-web.service',
  configuration: bridge_unit_settings,
  install_dir: 'lib/systemd/system',
)

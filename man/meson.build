scdoc = find_program('scdoc', required: get_option('man'), native: true)
if not scdoc.found()
  subdir_done()
endif

foreach page : [
  'oledctl.1',
  'liboledd.3',
  'oledd.conf.5',
  'oledd-deck.5',
  'oledd-dbus.7',
  'oledd-kit.7',
  'oledd-socket.7',
  'oledd.8',
  'oledd-companion.8',
  'oledd-mqtt.8',
  'oledd-web.8',
]
  if not fs.exists(page + '.scd')
    continue
  endif
  custom_target(
    page,
    input: page + '.scd',
    output: page,
    command: scdoc,
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
  )
endforeach

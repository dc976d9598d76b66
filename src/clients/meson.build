# A folder may use only those before it.
subdir('liboledd')
subdir('formats')
subdir('deck')
subdir('sheet')
subdir('ctl')
subdir('bridge')
subdir('web')
subdir('mqtt')

import shutil

import pilot
import readme
from guest import BLUE, KEY, journal, restart, run, trace, unit


def forget_the_package():
    """A purge leaves the user and groups, and the nodes with them."""
    run("dpkg", "--purge", "oledd", "liboledd1")
    for database in ("passwd", "shadow", "group", "gshadow"):
        run("sed", "-i", "-E", "/^(oledd|spi|i2c|gpio):/d; s/:oledd$/:/", f"/etc/{database}")
    for node in ("spidev0.0", "spidev0.1", "spidev1.0", "i2c-1", "gpiochip0", "gpiochip1"):
        shutil.chown(f"/dev/{node}", group="root")
    # Unlike the package, this install finds the driver loaded.
    run("modprobe", "uinput")
    run("udevadm", "settle")
    shutil.chown("/dev/uinput", group="root")
    run("systemctl", "reload", "dbus")


def install_from_source():
    run("chown", "-R", readme.USER, readme.SOURCE / "build")
    run(*readme.login_shell(readme.INSTALL))
    assert (unit("ActiveState"), unit("UnitFileState")) == ("active", "enabled")


def test_the_readme_lights_a_key_after_a_source_install():
    forget_the_package()
    readme.light_a_key(install_from_source)


def test_the_readme_lights_a_module_after_a_source_install():
    readme.light_a_module(install_from_source)


def test_an_install_to_usr_local_works_with_systemd_udev_and_the_bus():
    restart()
    assert unit("FragmentPath") == "/usr/local/lib/systemd/system/oledd.service"
    run("busctl", "call", *KEY, "Fill", "s", "blue")
    run("/usr/local/bin/oledctl", "sync")
    assert trace.key_shows(BLUE) and "offline" not in journal()


def test_a_member_of_uinput_types_a_key_straight_after_a_source_install(service):
    pilot.type_as_a_member_of_uinput()

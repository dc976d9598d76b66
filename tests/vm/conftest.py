"""The tests of a boot share one system, and run in the order that the script "run" gives."""
import pytest

pytest.register_assert_rewrite("guest", "readme")
import guest  # noqa: E402

# The hook below is called only if this folder is named, and not when pytest comes upon it.
collect_ignore_glob = [] if guest.BOARD.exists() else ["test_*.py"]


def pytest_sessionstart():
    if not guest.BOARD.exists():
        pytest.exit("these tests change the system; scripts/test-vm runs them in a guest")


@pytest.fixture(autouse=True)
def power_order_holds():
    yield
    guest.trace.now()


@pytest.fixture
def service():
    """Running, with all three panels lit."""
    if guest.CONFIG.read_text() != guest.WIRING or guest.unit("ActiveState") != "active":
        guest.restart()
    guest.eventually(lambda: guest.attempt("oledctl", "sync").returncode == 0)
    assert all(part.lit for part in guest.trace.now().parts.values())


@pytest.fixture
def deck(service):
    """The key is green, and red after a press."""
    guest.load_deck()
    assert guest.trace.key_shows(guest.GREEN)


@pytest.fixture(scope="session")
def users():
    guest.run("systemd-sysusers", "--inline", "u member 1001", "m member oledd", "u outsider 1002",
              "u maker 1003", "m maker spi", "m maker gpio")

import pytest

from jssp_instances import read
from tests.support.tables import OPERATIONS, saved


@pytest.fixture
def read_beside(tmp_path):
    """Read tables beside the usual operations, and see that a saved reading changes nothing."""

    def read_beside(tables, **options):
        (tmp_path / "shop").mkdir(exist_ok=True)
        folder = saved(tmp_path / "shop", {"ops": OPERATIONS} | tables)
        shop = read(folder, **options)
        shop.reading.save(tmp_path / "saved.toml")
        again = read(folder, reading=tmp_path / "saved.toml")
        assert (again, again.questions) == (shop, shop.questions)
        return shop

    return read_beside

import pytest

from jssp_instances import read
from tests.support.tables import saved


@pytest.fixture
def read_tables(tmp_path):
    return lambda tables, **options: read(saved(tmp_path, tables), **options)

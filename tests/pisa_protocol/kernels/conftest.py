import pytest

from tests.support.kernels import toy_package


@pytest.fixture
def package(tmp_path):
    return toy_package(tmp_path)

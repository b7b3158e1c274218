import pytest

from diligent.kit.data import data_files


@pytest.fixture(scope="session")
def data():
    return data_files()

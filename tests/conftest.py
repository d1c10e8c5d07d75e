import pytest

from buildings import house
from estribo import design


@pytest.fixture(scope="session")
def small_architecture():
    return house()


@pytest.fixture(scope="session")
def small_results(small_architecture):
    return design(small_architecture)

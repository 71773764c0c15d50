import pytest
from workflow_driver import Checkout


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)

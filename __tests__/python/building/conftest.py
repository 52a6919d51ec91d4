import shutil

import pytest
from building.sandbox import Sandbox


@pytest.fixture(scope="module")
def built(request, tmp_path_factory):
    """The test module's `FILES`, built once."""
    course = Sandbox(tmp_path_factory.mktemp("built"), request.module.FILES)
    assert set(course.build().values()) == {"traced"}
    return course


@pytest.fixture
def course(built, tmp_path):
    """A copy with the cache and no site, which also shows that a cache works in another folder."""
    return Sandbox(shutil.copytree(built.root, tmp_path / "copy", ignore=shutil.ignore_patterns("_site")))

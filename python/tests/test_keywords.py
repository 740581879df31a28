from inspect import signature

from write_keywords import SCHEMA, sources, spelled

import widebin


def test_the_keywords_are_those_of_the_schema():
    for path, source in sources().items():
        assert path.read_text("utf-8") == source, "Run npm run python:keywords."
    declared = {*signature(widebin.unfold).parameters, *signature(widebin.coverage).parameters}
    assert {spelled(key) for key in SCHEMA["properties"]} - declared == {"$schema"}

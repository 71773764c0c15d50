from pathlib import Path


def test_nothing_is_replaced_without_force(run):
    assert run("init", "my study").code == 0
    config = Path("my study/config/config.yaml")
    default = config.read_text()
    config.write_text("mine")
    Path("my study/Snakefile").unlink()
    assert run("init", "my study").refused("config.yaml: the file exists")
    assert config.read_text() == "mine" and not Path("my study/Snakefile").exists()
    assert "cd 'my study'" in run("init --force", "my study").out
    assert config.read_text() == default


def test_a_file_in_the_way_is_named(run):
    assert run("init network.csv").refused("network.csv: cannot make a study here")

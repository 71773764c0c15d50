import pytest

SAMPLES = {
    "scp": "2 3\n1 2\n2 5\n3 3\n2 0 1\n2 1 2\n",
    "kp": "3\n8\n3 4 5\n2 3 4\n6 5 9\n",
    "mkp": "2 3\n2 3 4\n6 5 9\n3 4 5\n1 0 2\n8 2\n",
    "gap": "2\n2\n1 2\n3 4\n5 6\n7 8\n2 3\n4 5\n6 9\n",
    "bip": "Minimize\n1 3\n-2 0.5 4\n6 5 9\n-3 -4 -5\n-8\n",
    "orlib": "2 3\n4 5 6\n2 1 2\n2 2 3\n",
    "arcs": "tail,head,lower,upper\nDépôt,a,1.5,3\nDépôt,007,0,1200.25\na,007,0,1\n",
    "intervals": "variable,lower,upper\na,1,5\nc,-0.5,9\n",
    "solution": '{"regret": 3, "solution": [["Dépôt", "a"], ["a", "007"]]}\n',
    "tntp": """\
<NUMBER OF ZONES> 2
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 6
<END OF METADATA>

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\t;
\t1\t2\t900.5\t9\t1\t0.15\t;
\t2\t5\t900.5\t9\t1\t0.15\t;
\t1\t3\t900.5\t9\t2\t0.15\t;
\t3\t5\t900.5\t9\t2\t0.15\t;
\t1\t4\t900.5\t9\t3\t0.15\t;
\t4\t5\t900.5\t9\t3\t0.15\t;
""",
    "flows": "From To Volume Cost\n1 2 7 1\n2 5 7 1\n1 3 7 6.5\n3 5 7 5\n1 4 7 4\n4 5 7 4\n",
    "dimacs": "c roads\np sp 3 5\na 1 2 4\na 2 1 4\na 2 3 6\na 1 3 8\na 3 3 1\n",
    "plan": "tail,head,value,lower,upper\nDépôt,a,1,1.5,3\na,'007,1,0,1\n",
    "lp": """\
Maximize
 obj: 2 a + 3 b + 4 c
Subject To
 room: 3 a + 4 b + 5 c <= 8
 pair: a + b = 1
Binary
 a b c
End
""",
    "mps": """\
NAME sample
OBJSENSE
 MAX
ROWS
 N obj
 L room
 E pair
COLUMNS
 M 'MARKER' 'INTORG'
 a obj 2 room 3
 a pair 1
 b obj 3 room 4
 b pair 1
 c obj 4 room 5
 M 'MARKER' 'INTEND'
RHS
 RHS room 8 pair 1
BOUNDS
 BV B a
 BV B b
 UP B c 1
ENDATA
""",
}


@pytest.fixture
def samples():
    """One small, clean file of each kind."""
    return SAMPLES


@pytest.fixture
def save(tmp_path):
    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def refused(save):
    """Check that a file gets one error with its name, the line and the cause."""
    from minregret import InputError, read

    def check(content, format, line, cause, *, name="input", **options):
        path = save(content, name)
        with pytest.raises(InputError) as caught:
            read(path, format, **options)
        assert cause in caught.value.cause
        assert (caught.value.path, caught.value.line) == (path, line)
        assert "\n" not in str(caught.value)

    return check

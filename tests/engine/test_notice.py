import io
from contextlib import redirect_stderr

import numba

from minregret.engine.notice import NOTICE, announcing_compilation


def test_compiling_is_announced_once_on_the_stream_that_a_notebook_puts_in_place():
    kernel = numba.njit(lambda x: x + 1)

    def said():
        with redirect_stderr(io.StringIO()) as cell, announcing_compilation():
            assert (kernel(1), kernel(1.5)) == (2, 2.5)
        return cell.getvalue()

    assert (said(), said()) == (f"{NOTICE}\n", "")

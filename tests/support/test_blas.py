from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from fadeout.support.blas import one_blas_thread


def thread_counts():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def set_threads(count):
    """From a thread that then ends: while the setter lives, threadpoolctl ignores the others."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(threadpool_limits, count, "blas").result()


@pytest.fixture(autouse=True)
def users_own_setting():
    before = max(thread_counts())
    set_threads(2)
    if thread_counts() != {2}:
        pytest.skip("this BLAS cannot be given two threads")
    yield
    set_threads(before)


def test_threads_that_overlap_each_get_the_limit_and_give_it_back():
    second_is_in, first_is_out = Event(), Event()

    def first():
        with one_blas_thread():
            other = pool.submit(second)
            second_is_in.wait(0.2)  # Its chance to enter, where blocks can overlap.
        first_is_out.set()
        return other

    def second():
        with one_blas_thread():
            second_is_in.set()
            first_is_out.wait()
            return thread_counts()

    with ThreadPoolExecutor(2) as pool:
        assert pool.submit(first).result().result() == {1}
    assert thread_counts() == {2}


def test_a_failure_in_nested_use_gives_the_threads_back():
    with pytest.raises(KeyError), one_blas_thread(), one_blas_thread():
        raise KeyError
    assert thread_counts() == {2}

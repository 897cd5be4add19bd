from hypothesis import given
from hypothesis import strategies as st

from explore.campaigns.spans import Spans


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(1, 8))), st.integers(1, 9))
def test_spans_act_as_a_set(added, step):
    spans, plain = Spans(), set()
    for start, length in added:
        spans.add(start, start + length)
        plain.update(range(start, start + length))
    missing = list(spans.missing(3, 45, step))
    assert spans.size == len(plain)
    assert [i for span in missing for i in span] == sorted(set(range(3, 45)) - plain)
    assert all(span[0] // step == span[-1] // step for span in missing)

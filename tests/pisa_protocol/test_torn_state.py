"""A state file that changes while it is read."""

import pytest

from pisa_protocol.errors import ProtocolError
from pisa_protocol.exchange import Exchange, PisaState


def test_a_state_torn_by_a_write_is_read_again(tmp_path):
    class Overtaken(Exchange):
        """The partner's write ends just after each read."""

        def read(self, file):
            content = super().read(file)
            self.set_state(PisaState.RESET_SELECTOR)
            return content

    (tmp_path / "sta").write_text("20")
    exchange = Overtaken(f"{tmp_path}/")
    assert [exchange.state(), exchange.state()] == [None, PisaState.RESET_SELECTOR]


def test_a_wrong_state_that_stays_is_refused(tmp_path):
    (tmp_path / "sta").write_text("20")
    with pytest.raises(ProtocolError, match="sta holds '20'"):
        Exchange(f"{tmp_path}/").state()

import shlex

import pytest
from click.testing import CliRunner

from paretoshop.cli.check_selector import command
from paretoshop.launcher import SelectorSpec
from paretoshop.launcher.audit import SELECTOR_RULES, audit
from pisa_protocol.errors import ProtocolRule
from tests.support.processes import PATIENCE, SELECTOR, faulty_selector

BREACHES = {
    "needs-sta": ProtocolRule.WAITS,
    "killed-reading": ProtocolRule.ANSWERS,
    "bad-state": ProtocolRule.STATE,
    "late-files": ProtocolRule.STATE_LAST,
    "never-clears": ProtocolRule.CLEARS,
    "wrong-count": ProtocolRule.LAYOUT,
    "no-end": ProtocolRule.LAYOUT,
    "too-few-parents": ProtocolRule.PARENTS,
    "repeated-id": ProtocolRule.ARCHIVE,
    "unknown-id": ProtocolRule.KNOWN,
    "parent-not-kept": ProtocolRule.PARENTS_KEPT,
    "killed-resetting": ProtocolRule.RESETS,
    "remembers": ProtocolRule.FORGETS,
    "killed-stopping": ProtocolRule.STOPS,
    "bad-exit": ProtocolRule.STOPS,
}


def test_every_rule_has_a_selector_that_breaks_it():
    assert set(BREACHES.values()) == set(SELECTOR_RULES)


@pytest.mark.slow
@pytest.mark.parametrize("fault", BREACHES)
def test_finds_the_broken_rule_and_blames_no_other(tmp_path, fault):
    findings = audit(SelectorSpec("mine", *faulty_selector(tmp_path, fault=fault)), PATIENCE)
    assert set(findings.broken) == {BREACHES[fault]}


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["nsga2", "ibea", "sms-emoa", "nsga3", "moead", "random", "random-elitist"]
)
def test_our_own_selectors_keep_every_rule(name):
    program = shlex.join([*SELECTOR, name])
    result = CliRunner().invoke(command, [program, "--stall-timeout", PATIENCE])
    assert result.exit_code == 0, result.output
    assert result.output.count("\nkept ") == len(SELECTOR_RULES)


def test_a_breach_is_reported_with_the_selectors_output_and_status_1(tmp_path):
    program, params = faulty_selector(tmp_path, fault="killed-resetting")
    result = CliRunner().invoke(command, [program, str(params)])
    assert result.exit_code == 1
    assert result.output.count("\nbroken ") == 1
    assert "last words of killed-resetting" in result.output

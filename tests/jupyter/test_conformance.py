"""Jupyter's own test suite for kernels, which checks each message against its schema."""

import jupyter_kernel_test

from tests.jupyter.cells import ERRONEOUS, SIX, TWO_PARTS


class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = "petitpas"
    language_name = "petitpas"
    file_extension = ".ml"

    code_execute_result = ({"code": SIX, "mime": "text/html"},)
    code_display_data = ({"code": TWO_PARTS, "mime": "text/html"},)
    completion_samples = ({"text": "%%lea big-s", "matches": {"big-step"}},)
    complete_code_samples = (f"{SIX}\n",)
    incomplete_code_samples = ("%%lea\nlet x = 3 in",)
    code_inspect_sample = "%%imp big-step\nwhile"
    supported_history_operations = ("tail", "range", "search")
    code_history_pattern = "%%lea big-step?let x = 3 in x + ?"

    # The languages have no streams and no pager, and only a long run clears its output.
    test_execute_stdout = test_execute_stderr = test_pager = test_clear_output = None

    def test_error(self) -> None:
        """The suite's version allows no output before the error, where ours shows the caret."""
        self.flush_channels()
        reply, outputs = self.execute_helper(ERRONEOUS)
        assert reply["content"]["status"] == "error"
        assert [output["msg_type"] for output in outputs] == ["display_data", "error"]


class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "petitpas"
    support_iopub_welcome = True

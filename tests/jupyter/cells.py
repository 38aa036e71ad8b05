"""The cells that the protocol tests run, and the messages that they give."""

SIX = "%%lea big-step\nlet x = 3 in x + x"
TWO_PARTS = f"{SIX}\n{SIX}"
ERRONEOUS = "%%lea big-step\nlet x = in x"
ENDLESS = "%%imp --brief --steps 100000000000\nwhile true do x := x + 1"
DEFINITION = "%%lea\nlet kept = 41"
USE_OF_DEFINITION = "%%lea\nkept + 1"

NO_OUTPUT = ["busy", "idle"]
ONE_RESULT = ["busy", "execute_input", "execute_result", "idle"]
DISPLAY_AND_ERROR = ["busy", "execute_input", "display_data", "error", "idle"]
